#include <QSignalSpy>
#include <QTest>

#include "tests/support/test_classes.h"
#include "tests/ui/plots/samples.h"
#include "ui/plots/plot_view.h"

using namespace pdscope;

class TestPlotView : public QObject {
  Q_OBJECT

  std::unique_ptr<PlotView> view_;

  QPoint at(double x, double y) const { return view_->positionOf(x, y).toPoint(); }
  bool isAt(double x, double y, QPoint expected) const { return (at(x, y) - expected).manhattanLength() <= 2; }
  void press(Qt::Key key, Qt::KeyboardModifiers modifiers = {}) { QTest::keyClick(view_.get(), key, modifiers); }
  void hover(QPoint position) { QTest::mouseMove(view_->windowHandle(), position); }

  void drag(QPoint from, QPoint to, Qt::MouseButton button = Qt::LeftButton, Qt::KeyboardModifiers modifiers = {}) {
    QTest::mousePress(view_->windowHandle(), button, modifiers, from);
    hover((from + to) / 2);
    hover(to);
    QTest::mouseRelease(view_->windowHandle(), button, modifiers, to);
  }

  void turnWheel(QPointF position, int notches) {
    QWheelEvent event(position, view_->mapToGlobal(position), {}, {0, 120 * notches}, {}, {}, Qt::NoScrollPhase, false);
    QApplication::sendEvent(view_.get(), &event);
  }

  bool redNear(QPoint position) const {
    const QImage image = view_->grab(QRect(position - QPoint(2, 2), QSize(5, 5))).toImage();
    for (int i = 0; i < image.width() * image.height(); ++i) {
      const QColor color = image.pixelColor(i % image.width(), i / image.width());
      if (color.red() > color.green() + 80) return true;
    }
    return false;
  }

 private slots:
  void init() {
    view_ = std::make_unique<PlotView>();
    view_->resize(480, 280);
    view_->setPlot(convergencePlot());
    view_->show();
    QVERIFY(QTest::qWaitForWindowExposed(view_.get()));
    hover({1, 1});
  }

  void cleanup() { view_.reset(); }

  void drawsTheLineWhereItSaysAfterEachChange() {
    QCOMPARE(view_->accessibleName(), "Signal error");
    QVERIFY(redNear(at(50, 1e-5)));
    QVERIFY(!redNear(at(50, 1e-3)));
    view_->resize(700, 200);
    QVERIFY(redNear(at(80, 1e-8)));
    view_->setZoom({{10, 40}, {1e-3, 1}});
    QVERIFY(redNear(at(20, 1e-2)));
    Plot plot = convergencePlot();
    plot.series = {seriesOf(std::vector<double>(100, 0.1))};
    view_->setPlot(plot);
    QVERIFY(redNear(at(30, 0.1)));
    QVERIFY(!redNear(at(20, 1e-2)));
  }

  void showsAwkwardData_data() {
    QTest::addColumn<std::vector<double>>("y");  // the first must be seen
    QTest::newRow("one point") << std::vector<double>{3};
    QTest::newRow("constant") << std::vector<double>{2, 2, 2};
    QTest::newRow("tiny") << std::vector<double>{1e-300, 3e-300};
    QTest::newRow("huge") << std::vector<double>{1.7e308, -1.7e308, 1e300};
    QTest::newRow("rounding apart") << std::vector<double>{1, 1 + 3e-16};
    QTest::newRow("gaps") << std::vector<double>{1e-16, NAN, 0, -1, INFINITY, 1};
  }

  void showsAwkwardData() {
    QFETCH(std::vector<double>, y);
    for (const auto style : {Series::Style::Line, Series::Style::Stems, Series::Style::Crosses, Series::Style::Dots}) {
      for (const bool logarithmic : {false, true}) {
        Plot plot;
        plot.y.logarithmic = logarithmic;
        plot.series = {seriesOf(y, style), Series{}};
        view_->setPlot(plot);
        QVERIFY(redNear(at(1, y[0])));
      }
    }
  }

  void aBoxZoomsUntilADoubleClick() {
    QSignalSpy changes(view_.get(), &PlotView::zoomChanged);
    drag(at(20, 1e-2), at(60, 1e-6));
    view_->setPlot(convergencePlot());
    QCOMPARE(changes.size(), 1);
    const Zoom zoom = view_->zoom();
    QVERIFY(std::abs(zoom.x.low - 20) < 0.3 && std::abs(zoom.x.high - 60) < 0.3);
    QVERIFY(std::abs(std::log10(zoom.y.low) + 6) < 0.1 && std::abs(std::log10(zoom.y.high) + 2) < 0.1);
    view_->setZoom(zoom);
    QCOMPARE(changes.size(), 1);
    QTest::mouseDClick(view_->windowHandle(), Qt::LeftButton);
    QVERIFY(view_->zoom().x.automatic() && view_->zoom().y.automatic());
    QCOMPARE(changes.size(), 2);
  }

  void aFlatBoxZoomsXOnly() {
    drag(at(20, 1e-2), at(60, 1e-2));
    QVERIFY(!view_->zoom().x.automatic() && view_->zoom().y.automatic());
  }

  void theWheelZoomsAboutThePointerWithinLimits() {
    const QPoint pivot = at(30, 1e-3);
    turnWheel(pivot, 2);
    QVERIFY(isAt(30, 1e-3, pivot));
    QVERIFY(view_->zoom().x.high - view_->zoom().x.low < 70);
    for (const int notches : {20, -20}) {
      for (int i = 0; i < 200; ++i) turnWheel(pivot, notches);
      view_->repaint();
      QVERIFY(!view_->zoom().x.automatic() && !view_->zoom().y.automatic());
    }
  }

  void theDataFollowsAPan() {
    const QPoint by(30, -20);
    for (const Qt::MouseButton button : {Qt::MiddleButton, Qt::RightButton, Qt::LeftButton}) {
      view_->setZoom({});
      const QPoint from = at(50, 1e-5);
      drag(from, from + by, button, button == Qt::LeftButton ? Qt::ShiftModifier : Qt::NoModifier);
      QVERIFY(isAt(50, 1e-5, from + by));
    }
  }

  void keysZoomPanAndReset() {
    view_->setZoom({{0, 100}, {}});
    press(Qt::Key_Plus);
    QCOMPARE(view_->zoom().x.low, 10.0);
    press(Qt::Key_Right, Qt::ShiftModifier);
    QCOMPARE(view_->zoom().x.low, 18.0);
    press(Qt::Key_Minus);
    QCOMPARE(view_->zoom().x.high, 108.0);
    press(Qt::Key_0);
    QVERIFY(view_->zoom().x.automatic());
  }

  void theCrosshairReadsEveryNamedSeries() {
    Plot plot = convergencePlot();
    plot.series.push_back(seriesOf({0.5, 0.25}, Series::Style::Line, "<b>short</b>"));
    plot.series.push_back(seriesOf({1, 1}));
    view_->setPlot(plot);
    QCOMPARE(view_->readout(), "");
    hover(at(50, 1e-2));
    QCOMPARE(view_->readout(), "epoch: 50\nfast: 1.000×10⁻⁵\n<b>short</b>: –");
    press(Qt::Key_Left);
    QVERIFY(view_->readout().startsWith("epoch: 49\n"));
    press(Qt::Key_Escape);
    QCOMPARE(view_->readout(), "");
    press(Qt::Key_Right);
    press(Qt::Key_Right);
    QCOMPARE(view_->readout(), "epoch: 2\nfast: 0.63096\n<b>short</b>: 0.25");
    for (int i = 0; i < 12; ++i) press(Qt::Key_Right, Qt::ControlModifier);
    QVERIFY(view_->readout().startsWith("epoch: 100\n"));
  }

  void theCrosshairFindsNonZerosAmongAMillion() {
    std::vector<double> y(1'000'000);
    y[123'455] = 2;
    y[900'000] = -3;
    Plot plot;
    plot.series = {seriesOf(y, Series::Style::Stems, "estimate")};
    view_->setPlot(plot);
    hover(at(123'456, 1) + QPoint(3, 0));
    QCOMPARE(view_->readout(), "x: 123456\nestimate: 2");
    press(Qt::Key_Right);
    QCOMPARE(view_->readout(), "x: 900001\nestimate: -3");
  }

  void dotsArePickedByClickOrEnter() {
    Plot plot;
    plot.series = {seriesOf({1, 2, 3}), seriesOf({5, 4, 6}, Series::Style::Dots),
                   seriesOf({9, 8, 7}, Series::Style::Dots)};
    view_->setPlot(plot);
    QSignalSpy picks(view_.get(), &PlotView::pointClicked);
    QTest::mouseClick(view_.get(), Qt::LeftButton, {}, at(2, 2));
    QCOMPARE(picks.size(), 0);
    QTest::mouseClick(view_.get(), Qt::LeftButton, {}, at(2, 8) + QPoint(2, 2));
    QCOMPARE(picks.value(0), QVariantList({2, 1}));
    press(Qt::Key_Right);
    press(Qt::Key_Return);
    QCOMPARE(picks.value(1), QVariantList({1, 2}));
    press(Qt::Key_Down);
    press(Qt::Key_Return);
    QCOMPARE(picks.value(2), QVariantList({2, 2}));
  }

  void anEmptyPlotIgnoresTheUser() {
    view_->setPlot({});
    QSignalSpy changes(view_.get(), &PlotView::zoomChanged);
    drag({100, 100}, {200, 200});
    turnWheel({100, 100}, 1);
    press(Qt::Key_Plus);
    press(Qt::Key_Right);
    view_->repaint();
    QCOMPARE(changes.size(), 0);
    QCOMPARE(view_->readout(), "");
  }

  void followsThePalette() {
    for (const QColor base : {QColor(250, 250, 250), QColor(30, 30, 30)}) {
      QPalette palette;
      palette.setColor(QPalette::Base, base);
      view_->setPalette(palette);
      QCOMPARE(view_->grab().toImage().pixelColor(4, 4), base);
    }
  }
};

PDSCOPE_TEST(TestPlotView, QApplication)
#include "test_plot_view.moc"
