#include <QAbstractButton>
#include <QSlider>

#include <numbers>

#include "core/formats/atomic_file.h"
#include "core/loading/command_text.h"
#include "core/measurements/picture_tiles.h"
#include "core/models/catalog.h"
#include "core/validation/prior_choice.h"
#include "tests/support/test_classes.h"
#include "tests/ui/importing.h"
#include "ui/media/picture_file.h"
#include "ui/plots/figure.h"

using namespace pdscope;

class TestSignalsWindow : public QObject, Importing {
  Q_OBJECT

  static void dragAcross(WindowDriver& driver, QPointF from, QPointF to) {
    PlotView* view = &reconstruction(driver);
    QTest::mousePress(view, Qt::LeftButton, {}, view->positionOf(from.x(), from.y()).toPoint());
    QTest::mouseRelease(view, Qt::LeftButton, {}, view->positionOf(to.x(), to.y()).toPoint());
    driver.settles();
  }

 private slots:
  void initTestCase() { prepareApplication(folder_.path()); }

  void fillsTheGapsOfASeries() {
    constexpr double kTurn = 3 * std::numbers::pi / 200;
    const Vector whole =
        Vector::NullaryExpr(200, [](Index i) { return std::cos(kTurn * (static_cast<double>(i) + 0.5)); });
    Vector gaps = whole;
    gaps.segment(50, 12).setConstant(kNaN);
    WindowDriver driver;
    drop(driver, {write("gaps.npy", Array::ofVector("gaps", gaps))});
    accept(driver);
    QVERIFY(eventually([&] { return !driver.runs().empty(); }) && driver.settles() &&
            isSolved(driver.state().report.status));
    driver.trigger("Signal");
    driver.giveFile(folder_.filePath("filled"));
    QVERIFY(driver.settles());
    const Dataset filled = readFile(pathOfText(folder_.filePath("filled.npy")), progress_);
    QVERIFY(filled.pick("").dense(progress_)->isApprox(whole, 1e-3));
  }

  void recoversAPictureKeepsItAndGivesItBack() {
    QVERIFY(quarters().save(folder_.filePath("flag.png")));
    WindowDriver driver;
    drop(driver, {folder_.filePath("flag.png")});
    driver.dialog<ImportDialog>();
    driver.type("Keep at random, %", "30");
    accept(driver);
    QVERIFY(eventually([&] { return driver.find<QWidget>("Percentage kept")->isVisible(); }));
    QVERIFY(driver.settles());
    auto* priors = driver.find<QComboBox>("Prior");
    priors->setCurrentIndex(priors->findData("haar") - 1);
    driver.press("Prior", Qt::Key_Down);
    QVERIFY(driver.settles() && driver.says("Optimal"));
    QCOMPARE(driver.runs().size(), 2U);
    QVERIFY(driver.text("Tally").startsWith("PSNR"));
    QCOMPARE(reconstruction(driver).plot().rasters.size(), 4U);
    QVERIFY2(driver.commands().endsWith("flag.png --keep 0.3 --prior haar\n"), qPrintable(driver.commands()));

    driver.window.workspace().save(pathOfText(folder_.filePath("flag.pdscope")));
    QVERIFY(driver.settles());
    QVERIFY(QFile::remove(folder_.filePath("flag.png")));
    WindowDriver later;
    drop(later, {folder_.filePath("flag.pdscope")});
    QVERIFY(later.says("Optimal"));
    const QString pixel = later.readAt("Reconstruction plot", 40.5, 28.5);
    QVERIFY2(pixel.startsWith("Row 4, column 41\n") &&
                 pixel.contains(QRegularExpression(R"(Auto.*: (40|39\.99)[\d.]*, (90|89\.99))")),
             qPrintable(pixel));
    later.trigger("Signal");
    later.giveFile(folder_.filePath("mended"));
    QVERIFY(later.settles());
    QCOMPARE(QImage(folder_.filePath("mended.png")).convertedTo(QImage::Format_RGB32), quarters());
  }

  void showsOneTileOfALargeNoisyPicture() {
    QImage picture(2020, 2000, QImage::Format_Grayscale8);
    for (int row = 0; row < picture.height(); ++row) std::fill_n(picture.scanLine(row), picture.width(), row % 7);
    QVERIFY(picture.save(folder_.filePath("large.png")));
    WindowDriver driver;
    drop(driver, {folder_.filePath("large.png")});
    QTest::keyClick(driver.dialog<ImportDialog>()->findChild<QWidget*>("Remove noise"), Qt::Key_Space);
    accept(driver);
    QVERIFY(eventually([&] { return driver.text("Problem note").contains("one typical tile"); }));
    QVERIFY(reconstruction(driver).plot().rasters.at(0).image.width() < 1100);
    QVERIFY(!driver.find<QWidget>("Paint damage")->isVisible());
  }

  void aSavedTileIsExportedAsTheWholePicture() {
    const Matrix truth = Matrix::NullaryExpr(64, 100, [](Index i, Index j) { return std::sin(0.2 * i + 0.3 * j); });
    Matrix seen = truth;
    seen.reshaped()(Eigen::seqN(0, 490, 13)).setConstant(kNaN);
    const auto tiles = std::make_shared<PictureTiles>(
        Signal{{64, 100}, seen.reshaped()}, Signal{{64, 100}, truth.reshaped()},
        std::vector<PictureTiles::Tile>{{{0, 16, 64, 84}, {0, 48, 64, 52}}, {{0, 0, 64, 80}, {0, 0, 64, 48}}});
    writeFile(pathOfText(folder_.filePath("tiles.npz")), arraysOf(problemOfSignal({}, tiles, {}, kInfinity, progress_)),
              progress_);
    WindowDriver driver;
    driver.window.workspace().load(ProblemSource{.file = pathOfText(folder_.filePath("tiles.npz"))});
    QVERIFY(eventually([&] { return !driver.runs().empty(); }) && driver.settles());
    driver.window.workspace().save(pathOfText(folder_.filePath("tiles.pdscope")));
    QVERIFY(driver.settles());

    WindowDriver later;
    drop(later, {folder_.filePath("tiles.pdscope")});
    QVERIFY(eventually([&] { return !later.runs().empty(); }) && later.settles());
    QVERIFY(reconstruction(later).plot().title.startsWith("Reconstruction of one tile, PSNR"));
    QCOMPARE(reconstruction(later).plot().rasters.at(0).image.size(), QSize(84, 64));
    later.trigger("Signal");
    later.giveFile(folder_.filePath("whole.npy"));
    QVERIFY(later.settles());
    const Dataset whole = readFile(pathOfText(folder_.filePath("whole.npy")), progress_);
    QVERIFY(whole.pick("").dense(progress_)->isApprox(truth, 1e-2));
  }

  void zoomsIntoPicturesTogether() {
    PlotView view;
    Plot plot;
    const Raster raster{"One", quarters(), [](int row, int column, int) { return 100.0 * row + column; }};
    plot.rasters = {raster, raster};
    view.setPlot(plot);
    view.resize(600, 300);
    const double width = view.positionOf(64, 0).x() - view.positionOf(0, 0).x();
    const QPointF inSecond = view.positionOf(63, 31) + QPointF(width + view.fontInfo().pixelSize(), 0);
    QWheelEvent wheel(inSecond, inSecond, {}, {0, 1200}, {}, {}, Qt::NoScrollPhase, false);
    QApplication::sendEvent(&view, &wheel);
    QVERIFY(view.zoom().x.low > 50 && view.zoom().y.low > 24);
    const QImage page = renderFigure({.rows = {{{plot, view.zoom()}}}, .sizeMm = {100, 40}, .dpi = 100});
    QCOMPARE(page.pixel(page.width() * 7 / 10, page.height() / 2), qRgb(40, 90, 30));
  }

  void splitsAFolderOfFramesKeepsItAndWritesItBack() {
    QVERIFY(QDir(folder_.path()).mkdir("film"));
    for (int frame = 1; frame <= 12; ++frame) {
      QImage image = quarters().convertedTo(QImage::Format_Grayscale8);
      image.setPixel(4 * frame, 5, qRgb(255, 255, 255));
      QVERIFY(image.save(folder_.filePath(QString("film/%1.png").arg(frame))));
    }
    WindowDriver driver;
    driver.press("Pace", Qt::Key_End);
    drop(driver, {folder_.filePath("film")});
    driver.dialog<ImportDialog>();
    QCOMPARE(driver.find<PlotView>("Media preview")->plot().rasters.at(2).caption, "Frame 12 of 12");
    accept(driver);
    QVERIFY(driver.says("Optimal"));
    QVERIFY(driver.text("Tally").startsWith("Rank 1"));
    driver.click("Play the frames");
    QVERIFY(eventually([&] { return driver.find<QSlider>("Frame")->value() == 11; }));
    driver.press("Frame", Qt::Key_Home);
    driver.press("Frame", Qt::Key_Right, 9);
    QVERIFY(driver.readAt("Reconstruction plot", 40.5, 26.5).startsWith("Row 6, column 41\nM: 255\n"));
    driver.press("Horizontal axis", Qt::Key_End);
    QCOMPARE(driver.find<PlotView>("Left plot")->plot().series[0].x->back(), driver.state().report.svds);
    driver.trigger("Signal");
    driver.giveFile(folder_.filePath("parts.frames"));
    QVERIFY(driver.settles());
    QCOMPARE(QImage(folder_.filePath("parts.frames/L_0010.png")), quarters().convertedTo(QImage::Format_Grayscale8));

    driver.type("λ", "1e-5");
    QVERIFY(eventually([&] { return driver.text("Advice").endsWith("Raise λ."); }));
    driver.window.workspace().save(pathOfText(folder_.filePath("film.pdscope")));
    QVERIFY(driver.settles());
    WindowDriver later;
    drop(later, {folder_.filePath("film.pdscope")});
    QVERIFY(later.says("Optimal"));
    QCOMPARE(later.find<QLineEdit>("λ")->text(), "1e-5");
    QCOMPARE(reconstruction(later).plot().title, "Low rank and sparse, frame 10");
  }

  void takesScalarsBesideAMatrixAsItsFrameSize() {
    const QString path = folder_.filePath("video.mat");
    writeFile(pathOfText(path),
              {Array::ofScalar("m", 2), Array::ofScalar("n", 3), Array::ofMatrix("X", Matrix::Ones(6, 4))}, progress_);
    WindowDriver driver;
    drop(driver, {path});
    accept(driver);
    QVERIFY(driver.says("Optimal"));
    QVERIFY(driver.text("Problem note").contains("4 frames of 2×3"));
  }

  void opensTheSignalAndTheSplitOfVersion1() {
    WindowDriver driver;
    drop(driver, {PDSCOPE_TEST_DATA "/workspace/version1_signal.pdscope"});
    QVERIFY(driver.says("Optimal"));
    QCOMPARE(driver.readAt("Reconstruction plot", 2, 2), "t: 2\nMeasured, 75%: –\nAuto: 2");
    QCOMPARE(driver.window.workspace().loaded()->problem.arrays.measurement->measured().textColumns.at(0).cells->at(1),
             "tue");
    drop(driver, {PDSCOPE_TEST_DATA "/workspace/version1_split.pdscope"});
    QVERIFY(eventually([&] { return driver.text("Problem note").contains("10 frames of 2×5 · 1 unobserved"); }));
    QCOMPARE(driver.text("Tally"), "Rank 1 · S is 1.0% non-zero");
  }

  void aBrushPaintsDamageWhichIsFilledIn() {
    QVERIFY(quarters().convertedTo(QImage::Format_Grayscale8).save(folder_.filePath("whole.png")));
    WindowDriver driver;
    drop(driver, {folder_.filePath("whole.png")});
    accept(driver);
    QVERIFY(eventually([&] { return !driver.runs().empty(); }) && driver.settles());
    driver.click("Paint damage");
    driver.type("Brush width", "2");
    dragAcross(driver, {10.5, 26.5}, {20.5, 26.5});
    const Signal& measured = driver.window.workspace().loaded()->problem.arrays.measurement->measured();
    QCOMPARE(measured.samples.size() - measured.countKnown(), 3 * 11 + 2);
    QVERIFY2(driver.readAt("Reconstruction plot", 15.5, 26.5).contains(": missing\nBiharmonic"),
             qPrintable(driver.commands()));
    QVERIFY(driver.state().report.measures.signalError < 1e-2);
    driver.click("Clear damage");
    QVERIFY(driver.settles() && driver.text("About the samples").startsWith("Nothing is missing"));
  }

  void aPictureIsBlurredOrItsKSpaceSampled() {
    QVERIFY(quarters().save(folder_.filePath("sharp.png")));
    WindowDriver driver;
    drop(driver, {folder_.filePath("sharp.png")});
    accept(driver);
    QVERIFY(eventually([&] { return !driver.runs().empty(); }) && driver.settles());
    const auto captions = [&] {
      QStringList all;
      for (const Raster& raster : reconstruction(driver).plot().rasters) all << raster.caption.section(',', 0, 0);
      return all.join(' ');
    };
    driver.press("Measured as", Qt::Key_Down);
    QVERIFY(driver.settles());
    QVERIFY(driver.find<QCheckBox>("Blur it first")->isChecked());
    driver.press("Blur", Qt::Key_End);
    QVERIFY(driver.settles());
    QCOMPARE(captions(), "Blurred Wiener Auto Error");
    QVERIFY2(driver.commands().endsWith("--blur-shape motion --blur-first\n"), qPrintable(driver.commands()));

    driver.press("Measured as", Qt::Key_Down);
    QVERIFY(driver.settles());
    QCOMPARE(captions(), "k-space Zero filling Auto Error");
    driver.press("Share slider", Qt::Key_PageUp);
    QVERIFY(driver.settles());
    QCOMPARE(reconstruction(driver).plot().rasters[0].caption, "k-space, 35%");
    driver.press("Sampling pattern", Qt::Key_End);
    QVERIFY(driver.settles());
    driver.window.workspace().save(pathOfText(folder_.filePath("lines.pdscope")));
    QVERIFY(driver.settles());
    WindowDriver later;
    drop(later, {folder_.filePath("lines.pdscope")});
    QVERIFY(eventually([&] { return later.text("Tally") == driver.text("Tally"); }));
    QCOMPARE(later.find<QLineEdit>("Percentage kept")->text(), "22");
  }

  void aScanIsOpenedThinnedAndSaved() {
    WindowDriver driver;
    drop(driver, {PDSCOPE_TEST_DATA "/io/exchange.h5"});
    accept(driver);
    QVERIFY(eventually([&] { return !driver.runs().empty(); }) && driver.settles());
    const auto caption = [&](int place) { return reconstruction(driver).plot().rasters[place].caption; };
    QCOMPARE(caption(0), "12 views");
    QCOMPARE(caption(1), "Back-projection");
    QCOMPARE(driver.find<QLineEdit>("Axis")->text(), "8");
    driver.type("Arc", "100");
    QVERIFY(driver.settles());
    QCOMPARE(caption(0), "7 views");
    driver.press("Axis slider", Qt::Key_Right);
    QVERIFY(driver.settles());
    QVERIFY2(driver.commands().contains("--arc 100 --axis "), qPrintable(driver.commands()));

    driver.window.workspace().save(pathOfText(folder_.filePath("scan.pdscope")));
    QVERIFY(driver.settles());
    WindowDriver later;
    drop(later, {folder_.filePath("scan.pdscope")});
    QVERIFY(eventually([&] { return !later.runs().empty(); }));
    QCOMPARE(later.find<QLineEdit>("Arc")->text(), "100");
  }

  void aClippedSeriesIsRestoredAndSaved() {
    const Vector wave = Vector::NullaryExpr(400, [](Index i) { return std::sin(0.2 * i); });
    Progress progress;
    const QString path = folder_.filePath("loud.npz");
    writeFile(pathOfText(path), {Array::ofVector("signal", wave.cwiseMin(0.8))}, progress);
    WindowDriver driver;
    drop(driver, {path});
    const auto* dialog = driver.dialog<ImportDialog>();
    QTest::keyClick(dialog->findChild<QWidget*>("Restore clipped peaks"), Qt::Key_Space);
    accept(driver);
    QVERIFY(eventually([&] { return !driver.runs().empty(); }) && driver.settles());
    QVERIFY(driver.commands().contains("--declip"));
    QVERIFY(maxAbs(driver.state().result->x - wave) < 0.1);

    driver.window.workspace().save(pathOfText(folder_.filePath("loud.pdscope")));
    QVERIFY(driver.settles());
    WindowDriver later;
    drop(later, {folder_.filePath("loud.pdscope")});
    QVERIFY(eventually([&] { return !later.runs().empty(); }) && later.settles());
    QVERIFY(later.window.workspace().loaded()->problem.bounds != nullptr);
  }

  void aSoundIsPreviewedMarkedAndPlayed() {
    // A player that only notes what it was given.
    const QString player = folder_.filePath("pw-play");
    writeAtomically(pathOfText(player), "#!/bin/sh\ncp \"$1\" \"$0.wav\"\n");
    QVERIFY(QFile::setPermissions(player, QFile::ReadOwner | QFile::ExeOwner));
    qputenv("PATH", QFile::encodeName(folder_.path()) + ':' + qgetenv("PATH"));
    const Vector tone = Vector::NullaryExpr(
        4000, [](Index i) { return 0.5 * std::sin(std::numbers::pi * static_cast<double>(i) / 4); });
    writeSignal(pathOfText(folder_.filePath("tone.wav")), {{4000}, tone, Signal::Medium::Sound, 16, 8000}, {},
                progress_);
    WindowDriver driver;
    drop(driver, {folder_.filePath("tone.wav")});
    driver.dialog<ImportDialog>();
    QCOMPARE(driver.find<PlotView>("Media preview")->plot().series.at(0).x->at(2000), 0.25);
    accept(driver);
    QVERIFY(eventually([&] { return !driver.runs().empty(); }) && driver.settles());
    driver.click("Paint damage");
    dragAcross(driver, {0.2, 0}, {0.21, 0});
    const CellMap& map = *driver.find<PlotView>("Side plot")->plot().map;
    QVERIFY(map.values.at(map.cellAt({0.205, 1.01}).value_or(0)) > -3 &&
            map.values.at(map.cellAt({0.205, 3}).value_or(0)) < -40);
    for (const auto& [button, error] : {std::pair("Listen: Before", 0.1), {"Listen: After", 0.0}}) {
      driver.click(button);
      QVERIFY(eventually([&, name = button] { return !driver.find<QAbstractButton>(name)->isChecked(); }));
      const Vector heard = readAnyFile(pathOfText(player + ".wav"), {}, progress_).signal->samples;
      QVERIFY(std::abs((heard - tone).norm() / tone.norm() - 1.4 * error) < 0.03);
    }
  }
};

PDSCOPE_TEST(TestSignalsWindow, QApplication)
#include "test_signals_window.moc"
