// What a new user or a lecturer meets on the way: typical draws, slow methods, the presentation and its figures.
#include <QImageReader>
#include <QTableWidget>
#include <QTemporaryDir>

#include "core/run/advice.h"
#include "tests/support/test_classes.h"
#include "tests/ui/window_driver.h"
#include "ui/dialogs/export_dialog.h"
#include "ui/figures/animation.h"
#include "ui/session/turns.h"
#include "ui/window/plot_area.h"

using namespace pdscope;

class TestLecture : public QObject {
  Q_OBJECT

  QTemporaryDir folder_;

  static bool opensAtFullSpeed(WindowDriver& driver, const ProblemOrigin& origin) {
    driver.press("Pace", Qt::Key_End);
    driver.window.workspace().load(origin);
    return driver.settles();
  }

  // An epoch has 65,536 steps, each with two Fourier transforms of the whole image.
  static SignalSource slowForCoordinate() {
    return {.example = SignalExample::Phantom, .prior = "isotropic-tv", .pattern = SamplingPattern::Radial};
  }

 private slots:
  void init() {
    prepareApplication(folder_.path());
    QSettings().clear();
  }

  void aPresetStartsOnATypicalDrawUnlessTheUserChoseASeed() {
    WindowDriver driver;
    const auto seedAfter = [&](Qt::Key key) {
      driver.press("Preset", key);
      driver.click("Stop");
      return driver.find<QLineEdit>("Seed")->text();
    };
    QCOMPARE(seedAfter(Qt::Key_Down), "4");
    QCOMPARE(seedAfter(Qt::Key_Up), "0");
    driver.type("Seed", "7");
    QCOMPARE(seedAfter(Qt::Key_Down), "7");
  }

  void aPlateauIsNamedAndOffersTheDualView() {
    WindowDriver driver;
    driver.click("Coordinate");
    driver.type("Epoch limit", "400");
    QVERIFY(opensAtFullSpeed(driver, GeneratorSpec{.rows = 100, .cols = 400, .nonzeros = 15, .seed = 24}));
    QCOMPARE(driver.text("Advice"), toQString(kPlateauAdvice));
    driver.click("Explain the plateau");
    QVERIFY(driver.find<QWidget>(kDualPane)->isVisible() && !driver.find<QWidget>("Explain the plateau")->isVisible());
    QVERIFY(eventually([&] { return plotIn(driver, kDualPane).series.size() == 5; }));
    QCOMPARE(plotIn(driver, kDualPane).series.back().name, "Missed");
  }

  void anEarlyStopGivesItsEpochAndTheLengthOfTheRun() {
    WindowDriver driver;
    QVERIFY(opensAtFullSpeed(
        driver,
        GeneratorSpec{.kind = ProblemKind::LowRank, .rows = 100, .cols = 200, .nonzeros = 4, .noiseLevel = 0.1}));
    const Report& report = driver.state().report;
    const Index marked = std::ranges::find(report.events, Event::Kind::EarlyStop, &Event::kind)->epoch;
    QVERIFY(marked < report.epochs);
    QVERIFY2(driver.text("Summary").startsWith(QString("Early stop at epoch %L1 (the run went on to ").arg(marked)),
             qPrintable(driver.text("Summary")));
  }

  void choosingAMethodAfterARaceSelectsItsRun() {
    WindowDriver driver;
    QVERIFY(driver.solveWith("PDA"));
    driver.trigger("Race");
    QVERIFY(driver.settles());
    driver.click("Coordinate");
    QVERIFY(driver.settles());
    QCOMPARE(driver.runs().size(), 4U);
    QCOMPARE(driver.state().report.method, Method::Coordinate);
  }

  void aPresentationKeepsTheMethodsAndTheSlider() {
    WindowDriver driver;
    QVERIFY(driver.solveWith("PDA"));
    driver.trigger("Presentation");
    QVERIFY(!driver.find<QWidget>("Rows")->isVisible());
    for (const char* name : {"σ slider", "Block"})
      QVERIFY(eventually([&] { return !driver.find<QWidget>(name)->visibleRegion().isEmpty(); }));
    driver.click("Block");
    QVERIFY(driver.settles());
    const double before = driver.state().report.sigma;
    driver.press("σ slider", Qt::Key_PageUp);
    QVERIFY(driver.settles());
    QVERIFY(std::abs(driver.state().report.sigma / before - 10) < 0.1);
    QCOMPARE(driver.text("σ in use"), "σ = " + typesetNumber(driver.state().report.sigma));
    driver.trigger("Presentation");
    QVERIFY(!driver.find<QWidget>("Lecture controls")->isAncestorOf(driver.find<QWidget>("σ slider")));
  }

  void aCaptionLeavesTheSliderInViewOnASmallScreen() {
    WindowDriver driver;
    driver.window.resize(1024, 600);
    driver.pickExample("Why a run stalls");
    driver.click("Run the experiment");
    QVERIFY(driver.says("Running"));
    const auto* slider = driver.find<QWidget>("σ slider");
    QCOMPARE(driver.window.size(), QSize(1024, 600));
    QCOMPARE(slider->visibleRegion().boundingRect(), slider->rect());
  }

  void geometryHasTheRoomUntilARunStarts() {
    WindowDriver driver;
    QVERIFY(driver.solveWith("Block"));
    driver.trigger("Geometry");
    QVERIFY(!driver.find<QWidget>(kLeftPane)->isVisible());
    driver.click("PDA");
    QVERIFY(eventually([&] { return driver.find<QWidget>(kLeftPane)->isVisible(); }));
  }

  void aRaceLeavesOutASlowMethodAndChoosingItAsksFirst() {
    WindowDriver driver;
    Workspace& workspace = driver.window.workspace();
    workspace.load(slowForCoordinate());
    workspace.pause();
    QVERIFY(driver.says("Paused"));
    driver.trigger("Race");
    QVERIFY(eventually([&] { return driver.text("Message").contains("One epoch of Coordinate would take about"); }));
    QVERIFY(driver.runs().size() >= 2 && driver.runs().back().settings.solver.method != Method::Coordinate);
    driver.click("Stop");

    driver.click("Coordinate");
    QVERIFY(driver.dialog<QMessageBox>()->text().startsWith("One epoch of Coordinate would take about"));
    driver.answer(QMessageBox::No);
    QVERIFY(workspace.settings().solver.method != Method::Coordinate);
    driver.click("Coordinate");
    driver.answer(QMessageBox::Yes);
    QVERIFY(eventually([&] { return driver.text("Summary").contains("% of epoch 1"); }));
    const Run& run = *workspace.runs().current();
    QVERIFY(run.state.report.epochs == 0 && run.seconds() > run.state.report.seconds + 0.5);
  }

  void aRunThatNeverEndsItsTurnHoldsNoOtherBack() {
    Turns turns;
    const std::stop_source stop;
    Turns::Seat stuck(turns, stop.get_token());
    stuck.take();
    const auto started = Turns::Clock::now();
    Turns::Seat quick(turns, stop.get_token());
    for (int epoch = 0; epoch < 10'000; ++epoch) quick.take();  // 40 minutes, if each waited for the other
    QVERIFY(Turns::Clock::now() - started > Turns::kLongestTurn / 2);
  }

  void anAnimationTakesThePanesOnTheScreen() {
    WindowDriver driver;
    driver.type("Epoch limit", "4");
    QVERIFY(driver.solveWith("Block", "Epoch limit"));
    driver.click("Show the dual");
    QVERIFY(eventually([&] { return !plotIn(driver, kDualPane).series.empty(); }));
    const Animation animation(driver.window.workspace().document(),
                              driver.window.findChild<PlotArea*>()->figureOnScreen());
    const auto dualIn = [&](Index frame) { return animation.frame(frame).rows.at(2).at(0).plot; };
    QCOMPARE(dualIn(0).title, "Dual view");
    QVERIFY(*dualIn(0).series.at(2).y != *dualIn(1).series.at(2).y);

    driver.trigger("Plots");
    driver.dialog<ExportDialog>();
    driver.press("Page preset", Qt::Key_Up);
    driver.click("Save animation");
    driver.giveFile(folder_.filePath("one.gif"));
    QVERIFY(eventually([&] { return QFile::exists(folder_.filePath("one.gif")); }));
    const QImageReader gif(folder_.filePath("one.gif"));
    QVERIFY(gif.imageCount() == 4 && std::abs(gif.size().height() * 85 - gif.size().width() * 60) < 100);
  }

  void oneColumnStartsWithOnePlotWhoseAxesCanBeLabelled() {
    WindowDriver driver;
    QVERIFY(driver.solveWith("Block"));
    driver.trigger("Race with Rivals");
    QVERIFY(driver.settles());
    driver.trigger("Plots");
    const auto* dialog = driver.dialog<ExportDialog>();
    driver.press("Page preset", Qt::Key_Up);
    driver.type("y label", "<Error> 1e-3");
    QCOMPARE(dialog->figure().rows.size() + dialog->figure().rows[0].size(), 2U);
    QVERIFY(encodeFigure(dialog->figure(), FigureFormat::Svg).contains("&lt;Error&gt; 1e-3"));
    driver.press("Page preset", Qt::Key_End);
    QCOMPARE(dialog->figure().rows.size(), 2U);
  }

  void numbersAreTypeset() {
    QCOMPARE(typesetNumber(1.3e-7), "1.3×10⁻⁷");
    QCOMPARE(typesetNumber(-1e12), "-10¹²");
    QCOMPARE(typesetNumber(0.25), "0.25");
    QCOMPARE(withPowersOfTen("error 4e-09, not 11e-3x"), "error 4×10⁻⁹, not 11e-3x");
  }

  void aStoppedStudyKeepsItsCountOutOfTheTitle() {
    WindowDriver driver;
    QVERIFY(driver.solveWith("Block"));
    driver.trigger("Phase Transition");
    QVERIFY(eventually([&] { return driver.text("Progress of Phase plot").contains(" of "); }));
    driver.click("Stop");
    QVERIFY(driver.text("Progress of Phase plot").startsWith("Stopped at"));
    QCOMPARE(plotIn(driver, "Phase plot").title, "Gaussian, n = 200");
  }

  void theImportPreviewShortensLongNumbers() {
    QFile table(folder_.filePath("long.csv"));
    QVERIFY(table.open(QIODevice::WriteOnly));
    table.write(QByteArray("9.000000000000000222e-01,1.000000000000000000e+00\n").repeated(5));
    table.close();
    WindowDriver driver;
    driver.trigger("Open");
    driver.giveFile(table.fileName());
    QVERIFY(eventually([&] { return driver.window.findChild<QTableWidget*>("Lines of the file") != nullptr; }));
    QCOMPARE(driver.find<QTableWidget>("Lines of the file")->item(0, 0)->text(), "0.9");
  }

  void theWorkspaceOfASmallPictureIsSmallAndKeepsItsReplay() {
    QImage picture(48, 48, QImage::Format_Grayscale8);
    for (int pixel = 0; pixel < 48 * 48; ++pixel)
      picture.scanLine(pixel / 48)[pixel % 48] = 40 + pixel % 48 * (pixel / 600 + 1);
    QVERIFY(picture.save(folder_.filePath("ramp.png")));
    WindowDriver driver;
    QVERIFY(opensAtFullSpeed(
        driver, SignalSource{.signal = {pathOfText(folder_.filePath("ramp.png")), ""}, .keep = 0.5, .prior = "tv"}));
    const Replay replay = driver.state().replay;
    const QString path = folder_.filePath("ramp.pdscope");
    driver.window.workspace().save(pathOfText(path));
    QVERIFY(driver.settles());
    QVERIFY2(QFileInfo(path).size() < 900'000, qPrintable(QString::number(QFileInfo(path).size())));
    driver.window.workspace().read(pathOfText(path));
    QVERIFY(driver.settles());
    QCOMPARE(driver.state().replay.frames().size(), replay.frames().size());
    QCOMPARE(driver.state().replay.frames().at(3)->values, replay.frames().at(3)->values);
  }

  void aSavedPathIsComputedWhenItsWorkspaceOpens() {
    WindowDriver driver;
    QVERIFY(opensAtFullSpeed(driver, GeneratorSpec{.kind = ProblemKind::Lasso, .rows = 30, .cols = 60, .nonzeros = 3}));
    driver.click("Show the path");
    const std::filesystem::path path = pathOfText(folder_.filePath("path.pdscope"));
    driver.window.workspace().save(path);
    QVERIFY(driver.settles());
    WindowDriver later;
    later.window.workspace().read(path);
    QVERIFY(later.settles());
    QVERIFY(later.find<QWidget>("Path plot")->isVisible() && plotIn(later, "Path plot").series.size() >= 3);
  }
};

PDSCOPE_TEST(TestLecture, QApplication)
#include "test_lecture.moc"
