#include <QTest>

#include <random>
#include <set>

#include "tests/support/test_classes.h"
#include "tests/ui/plots/samples.h"
#include "ui/plots/decimation.h"
#include "ui/plots/layout.h"

using namespace pdscope;

namespace {

QString labelsOf(const std::vector<Tick>& ticks) {
  QStringList labels;
  for (const Tick& tick : ticks) labels << (tick.exponent.isEmpty() ? tick.text : tick.text + '^' + tick.exponent);
  return labels.join(' ');
}

/// The number that a reader would take the label for.
double readBack(const Tick& tick) {
  QString text = tick.exponent.isEmpty() ? tick.text
                 : tick.text == "10"     ? "1e" + tick.exponent
                                         : tick.text.chopped(3) + 'e' + tick.exponent;
  return text.remove(',').replace(u'−', u'-').toDouble();
}

double distanceTo(const std::vector<QPolygonF>& pieces, QPointF point) {
  double least = INFINITY;
  for (const QPolygonF& piece : pieces) {
    for (int i = 0; i < piece.size(); ++i) {
      const QPointF start = piece[std::max(i - 1, 0)];
      const QPointF along = piece[i] - start;
      const double share = QPointF::dotProduct(point - start, along) / (QPointF::dotProduct(along, along) + 1e-30);
      least = std::min(least, QLineF(point, start + std::clamp(share, 0.0, 1.0) * along).length());
    }
  }
  return least;
}

}  // namespace

class TestPlotGeometry : public QObject {
  Q_OBJECT

  std::mt19937_64 random_;
  double uniform(double low, double high) { return low + (high - low) * std::ldexp(random_() >> 11, -53); }

 private slots:
  void init() { random_.seed(7); }

  void labels_data() {
    QTest::addColumn<double>("low");
    QTest::addColumn<double>("high");
    QTest::addColumn<bool>("logarithmic");
    QTest::addColumn<bool>("whole");
    QTest::addColumn<QString>("expected");
    QTest::newRow("linear") << -1.0 << 1.0 << false << false << "−1.0 −0.5 0.0 0.5 1.0";
    QTest::newRow("whole numbers") << 0.5 << 2.5 << false << true << "1 2";
    QTest::newRow("thousands") << 0.0 << 16000.0 << false << true << "0 5,000 10,000 15,000";
    QTest::newRow("tiny") << 0.0 << 2.2e-20 << false << false << "0 0.5×10^−20 1.0×10^−20 1.5×10^−20 2.0×10^−20";
    QTest::newRow("decades") << 1e-16 << 1.0 << true << false << "10^−16 10^−12 10^−8 10^−4 10^0";
    QTest::newRow("one decade") << 0.9 << 12.0 << true << false << "1 3 10";
    QTest::newRow("doublings") << 3.5 << 28.0 << true << true << "4 8 16";
    QTest::newRow("under a decade") << 2e-15 << 4.5e-15 << true << false << "2×10^−15 2.5×10^−15 3.2×10^−15 4×10^−15";
  }

  void labels() {
    QFETCH(double, low);
    QFETCH(double, high);
    QFETCH(bool, logarithmic);
    QFETCH(bool, whole);
    QTEST(labelsOf(ticksOf(Scale({low, high}, logarithmic), 5, whole)), "expected");
  }

  void ticksTellTheTruthAtAnyMagnitude() {
    for (int trial = 0; trial < 5000; ++trial) {
      const bool logarithmic = trial % 2 == 0;
      const double size = std::pow(10.0, trial % 3 == 0 ? uniform(-308, 308) : uniform(-8, 8));
      const double low = logarithmic ? size : size * uniform(-1, 1);
      const Scale scale({low, low + size * std::pow(10.0, uniform(-17, trial % 5 == 0 ? 300 : 3))}, logarithmic);
      const int wanted = static_cast<int>(uniform(2, 12));
      const std::vector<Tick> ticks = ticksOf(scale, wanted, false);
      const QByteArray note = QString("trial %1: %2").arg(trial).arg(labelsOf(ticks)).toUtf8();
      QVERIFY2(ticks.size() >= 2 && std::ssize(ticks) <= std::max(wanted + 1, 8), note);
      double previous = -1;
      for (const Tick& tick : ticks) {
        const double fraction = scale.fractionOf(tick.value);
        QVERIFY2(fraction > previous && fraction > -1e-3 && fraction < 1 + 1e-3, note);
        QVERIFY2(std::abs(readBack(tick) - tick.value) <= 1e-13 * std::abs(tick.value), note);
        previous = fraction;
      }
    }
  }

  void ticksOfALogarithmicAxisAreEvenlySpaced() {
    for (int trial = 0; trial < 2000; ++trial) {
      const double low = std::pow(10.0, uniform(-8, 8));
      const Scale scale({low, low * std::pow(10.0, uniform(0.35, 4))}, true);
      const std::vector<Tick> ticks = ticksOf(scale, static_cast<int>(uniform(2, 12)), false);
      std::vector<double> gaps;
      for (std::size_t i = 1; i < ticks.size(); ++i) gaps.push_back(std::log(ticks[i].value / ticks[i - 1].value));
      QVERIFY2(std::ranges::max(gaps) < 1.3 * std::ranges::min(gaps), qPrintable(labelsOf(ticks)));
    }
  }

  void decimationLosesNoPointAndStaysInside() {
    for (int trial = 0; trial < 60; ++trial) {
      const int count = static_cast<int>(std::pow(10.0, uniform(0.5, 3.7)));
      std::vector<double> y(count);
      double level = 0;
      for (double& value : y) {
        level += uniform(-1, 1) / std::sqrt(count);
        const double luck = uniform(0, 1);
        value = luck < 0.01 ? uniform(-3, 3) : luck < 0.02 && trial % 2 == 0 ? NAN : level;
      }
      const Span xs{uniform(-0.1, 0.4) * count, uniform(0.6, 1.1) * count};
      const Span ys{uniform(-3, -0.1), uniform(0.1, 3)};
      const Viewport viewport{{0, 0, 100, 80}, Scale(xs, false), Scale(ys, false)};
      const std::vector<QPolygonF> pieces = tracePieces(Points(seriesOf(y)), viewport, 1);

      qsizetype kept = 0;
      for (const QPolygonF& piece : pieces) {
        kept += piece.size();
        for (const QPointF point : piece) QVERIFY(QRectF(-0.02, -0.02, 100.04, 80.04).contains(point));
      }
      QVERIFY(kept <= 6 * 102);
      for (int i = 0; i < count; ++i) {
        const QPointF point(100 * (i + 1 - xs.low) / (xs.high - xs.low), 80 * (ys.high - y[i]) / (ys.high - ys.low));
        if (!(point.x() > 1 && point.x() < 99 && point.y() > 1 && point.y() < 79)) continue;
        QVERIFY2(distanceTo(pieces, point) <= 1.34, qPrintable(QString("trial %1, point %2").arg(trial).arg(i)));
      }
    }
  }

  void valuesThatCannotBeDrawnLeaveGaps() {
    const Viewport viewport{{0, 0, 90, 30}, Scale({1, 10}, false), Scale({0.1, 100}, true)};
    const auto pieces = tracePieces(Points(seriesOf({1, 10, 0, 10, -1, NAN, INFINITY, 1, 1, 1})), viewport, 1);
    const std::vector<QPolygonF> expected{QList<QPointF>{{0, 20}, {10, 10}}, QList<QPointF>{{30, 10}},
                                          QList<QPointF>{{70, 20}, {90, 20}}};
    QCOMPARE(pieces, expected);
  }

  void stemsInOneColumnMergeAndAreClipped() {
    std::vector<double> y(100'000);
    y[50'100] = 1;
    y[50'200] = -9;
    const Viewport viewport{{0, 0, 100, 40}, Scale({0, 100'000}, false), Scale({-2, 2}, false)};
    const Points points(seriesOf(y, Series::Style::Stems));
    QCOMPARE(stemLines(points, viewport, 1), std::vector<QLineF>({{50.101, 10, 50.101, 40}}));
    QCOMPARE(markerPositions(points, viewport, 1), std::vector<QPointF>({{50.101, 10}}));
  }

  void theLabelsOfMarksGetRoomAboveTheData() {
    Plot plot;
    plot.series = {seriesOf({0, 1, 1})};
    plot.marks = {{1, "restart", {}}};
    QVERIFY(fitScales(plot, {Points(plot.series[0])}, {}).y.span().high > 1.15);
  }

  void growingAxesSeldomMove() {
    Plot plot;
    plot.growing = true;
    std::set<double> ends;
    for (int count = 10; count <= 1000; ++count) {
      plot.series = {seriesOf(std::vector<double>(count, 1))};
      const double end = fitScales(plot, {Points(plot.series[0])}, {}).x.span().high;
      QVERIFY(end >= count && end <= 1.6 * count);
      ends.insert(end);
    }
    QVERIFY(ends.size() <= 25);
  }

  void labelsNeitherOverlapNorLeaveThePage() {
    const Theme theme = Theme::forPaper();
    for (int trial = 0; trial < 300; ++trial) {
      const auto words = [&] { return QString(static_cast<int>(std::pow(10.0, uniform(0, 2))), 'm'); };
      Plot plot{words(), {words(), trial % 3 == 0}, {words(), trial % 2 == 0}, {}, {}, {}};
      const double size = std::pow(10.0, uniform(-20, 20));
      std::vector<Points> points;
      for (int i = 0; i < 1 + trial % 15; ++i) {
        plot.series.push_back(seriesOf({size, size * uniform(1, 1000)}, Series::Style::Line, words()));
        plot.series.back().x = plot.series.front().y;
        points.emplace_back(plot.series.back());
      }
      const QRectF page(0, 0, uniform(170, 760), uniform(120, 500));
      const Layout layout = layOut(plot, fitScales(plot, points, {}), theme, page.size());
      if (layout.cramped) continue;
      std::vector<QRectF> boxes{layout.viewport.area, layout.title.box, layout.xLabel.box, layout.yLabel.box};
      for (const Label& label : layout.tickLabels) boxes.push_back(label.box);
      for (const LegendEntry& entry : layout.legend.entries) boxes.push_back(entry.box);
      for (std::size_t i = 0; i < boxes.size(); ++i) {
        const QByteArray note = QString("trial %1, box %2").arg(trial).arg(i).toUtf8();
        QVERIFY2(page.contains(boxes[i]), note);
        for (std::size_t j = 0; j < i; ++j) QVERIFY2(!boxes[i].intersects(boxes[j]), note);
      }
    }
  }

  void aFullLegendCountsTheRestAndKeepsTheEmphasized() {
    Plot plot;
    for (int i = 0; i < 20; ++i) plot.series.push_back(seriesOf({1}, Series::Style::Line, QString("run %1").arg(i)));
    plot.series.back().emphasized = true;
    const std::vector<LegendEntry> entries = layOutLegend(plot, Theme::forPaper(), {400, 16}, 1).entries;
    QVERIFY(entries.size() > 2);
    QCOMPARE(entries[entries.size() - 2].text, "run 19");
    QCOMPARE(entries.back().text, QString("+%1 more").arg(21 - entries.size()));
  }
};

PDSCOPE_TEST(TestPlotGeometry, QApplication)
#include "test_plot_geometry.moc"
