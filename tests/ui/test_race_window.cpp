#include <QComboBox>
#include <QTableWidget>
#include <QTemporaryDir>
#include <QToolButton>

#include "core/formats/files.h"
#include "core/models/catalog.h"
#include "core/studies/draws.h"
#include "core/studies/race.h"
#include "tests/support/test_classes.h"
#include "tests/ui/window_driver.h"

using namespace pdscope;

namespace {

QStringList legendOf(const WindowDriver& driver, const QString& plot = "Left plot") {
  QStringList names;
  for (const Series& series : plotIn(driver, plot).series) {
    if (!series.name.isEmpty()) names << series.name;
  }
  return names;
}

void pickItem(const WindowDriver& driver, const QString& name, const QString& item) {
  auto* box = driver.find<QComboBox>(name);
  const int moves = box->findText(item) - box->currentIndex();
  driver.press(name, moves > 0 ? Qt::Key_Down : Qt::Key_Up, std::abs(moves));
}

void appendTo(const QString& path, const QByteArray& text) {
  QFile file(path);
  if (file.open(QIODevice::Append)) file.write(text);
}

}  // namespace

class TestRaceWindow : public QObject {
  Q_OBJECT

 private slots:
  void initTestCase() { prepareApplication(folder_.path()); }

  void unlikeEpochsAreDrawnByPasses() {
    WindowDriver driver;
    QVERIFY(driver.solveWith("Coordinate"));
    QCOMPARE(plotIn(driver, "Left plot").x.label, "Epoch");
    driver.trigger("Race with Rivals");
    QVERIFY(driver.settles());
    QCOMPARE(legendOf(driver),
             QStringList({"Auto", "PDA", "Block", "Coordinate", "Linesearch", "SPDHG", "Douglas–Rachford"}));
    QVERIFY(driver.text("Message").contains("FISTA does not apply"));
    QCOMPARE(plotIn(driver, "Left plot").x.label, "Passes");
    QCOMPARE(driver.find<QComboBox>("Horizontal axis")->currentText(), "by pass");
    QCOMPARE(plotIn(driver, "Left plot").series[6].x->back(), driver.runs()[6].state.report.passes);
  }

  void aNameSaysWhatDiffers() {
    WindowDriver driver;
    QVERIFY(driver.solveWith("Coordinate"));
    driver.trigger("Keep");
    pickItem(driver, "Order", "Random");
    QVERIFY(driver.settles());
    QCOMPARE(legendOf(driver), QStringList({"Coordinate, shuffled", "Coordinate, random order"}));
  }

  void aRivalIsOneClickAway() {
    WindowDriver driver;
    QVERIFY(driver.solveWith("PDA"));
    QMenu* menu = driver.find<QToolButton>("Rivals")->menu();
    menu->popup({});
    QVERIFY(!driver.find<QAction>("FISTA")->isEnabled());
    QTest::mouseClick(menu, Qt::LeftButton, {}, menu->actionGeometry(driver.find<QAction>("SPDHG")).center());
    QVERIFY(driver.settles());
    QCOMPARE(driver.state().report.algorithm, "spdhg");
    QVERIFY(!driver.find<QPushButton>("PDA")->isChecked() && !driver.find<QWidget>("τ")->isVisible());
    const double suggested = driver.state().report.sigma;
    driver.dragSigma(12);
    QVERIFY(driver.settles());
    QVERIFY(driver.state().report.sigma > suggested);
    QVERIFY(driver.commands().contains("--method spdhg"));
    driver.trigger("How it works");
    QVERIFY(driver.text("Formulas").contains("Schönlieb"));
    // No set of rows can be taken out of the bound on the misfit.
    driver.find<QComboBox>("Data fit")->setCurrentIndex(static_cast<int>(ModelKind::Bpdn) - 1);
    driver.press("Data fit", Qt::Key_Down);
    QVERIFY(driver.settles());
    QCOMPARE(driver.state().report.algorithm, "pareto-coordinate-descent");
  }

  void aTunedRaceLeavesItsRunsForManyDraws() {
    WindowDriver driver;
    QVERIFY(driver.solveWith("Coordinate"));
    driver.click("Other matrices");
    pickItem(driver, "Entries", "±1");
    QVERIFY(driver.settles());
    QVERIFY(driver.commands().contains("--entries sign"));
    driver.trigger("Tuned Race");
    QVERIFY(driver.settles());
    const auto* race = driver.window.workspace().studies().results<TunedRace>();
    auto* table = driver.find<QTableWidget>("Standings");
    QCOMPARE(table->rowCount(), 7);
    QCOMPARE(driver.runs().size(), 7);
    for (int row = 0; row < table->rowCount(); ++row) {
      QCOMPARE(driver.runs()[row].state.report.passes, race->standings()[row]->best()->outcome.passes);
      QCOMPARE(table->item(row, 2)->text(), toQString(passesText(driver.runs()[row].state.report.passes)));
    }
    driver.trigger("Many Draws");
    QVERIFY(driver.settles());
    QCOMPARE(plotIn(driver, "Draws plot").x.label, "Passes");
    QCOMPARE(driver.window.workspace().studies().results<ManyDraws>()->entrants[1].settings, driver.runs()[1].settings);
  }

  void noisyRunsAreMeasuredFromTheOptimum() {
    WindowDriver driver;
    driver.press("Pace", Qt::Key_End);
    driver.window.workspace().loadAndRace(
        GeneratorSpec{.kind = ProblemKind::Lasso, .rows = 40, .cols = 80, .nonzeros = 4});
    QVERIFY(driver.settles());
    QVERIFY(plotIn(driver, "Left plot").series[1].y->back() > 1e-3);
    pickItem(driver, "Left quantity", "From optimum");
    pickItem(driver, "Right quantity", "Objective gap");
    QVERIFY(driver.settles());
    for (const char* plot : {"Left plot", "Right plot"}) {
      QCOMPARE(legendOf(driver, plot).size(), 4);
      const Series& pda = plotIn(driver, plot).series[1];
      QVERIFY(pda.y->front() > 0.5 && pda.y->back() < 1e-6);
    }
  }

  void sigmaAdaptsUntilTheSliderIsHeld() {
    WindowDriver driver;
    QVERIFY(driver.solveWith("Coordinate"));
    auto* slider = driver.find<QSlider>("σ slider");
    driver.press("σ slider", Qt::Key_PageDown, 3);
    driver.click("Adapt σ");
    QVERIFY(driver.settles() && driver.says("Optimal"));
    QVERIFY(std::abs(slider->value()) < 30);
    pickItem(driver, "Left quantity", "Step σ");
    const Samples sigmas = plotIn(driver, "Left plot").series[0].y;
    QVERIFY(sigmas->back() > 30 * sigmas->front());
    const int reached = slider->value();
    slider->setSliderDown(true);
    slider->setSliderDown(false);
    QVERIFY(driver.settles());
    QVERIFY(!driver.find<QAbstractButton>("Adapt σ")->isChecked());
    QCOMPARE(slider->value(), reached);
  }

  void aDragFindsItsCurveReadyAfterARest() {
    WindowDriver driver;
    QVERIFY(driver.solveWith("Coordinate"));
    Workspace& workspace = driver.window.workspace();
    QVERIFY(driver.settles() && eventually([&] { return !workspace.preparesDrag(); }));
    driver.press("σ slider", Qt::Key_Right);
    // No event has been handled since the key.
    const Report ready = driver.state().report;
    QCOMPARE(std::optional(ready.sigma), workspace.settings().solver.steps.sigma);
    driver.click("Run");
    QVERIFY(driver.settles());
    QCOMPARE(driver.state().report.epochs, ready.epochs);
  }

  void aScriptsCurveJoinsTheRaceWithItsLatestX() {
    const QTemporaryDir curves;
    Progress progress;
    const ProblemArrays problem = generate({.rows = 8, .cols = 12, .nonzeros = 2}, progress);
    writeFile(pathOfText(folder_.filePath("problem.npz")), arraysOf(problem), progress);
    WindowDriver driver;
    driver.press("Pace", Qt::Key_End);
    driver.window.start(folder_.filePath("problem.npz"), folder_.filePath("recovery"), {curves.path()});
    QVERIFY(eventually([&] { return driver.runs().size() == 4; }) && driver.settles());

    const std::filesystem::path latest = pathOfText(curves.filePath("mine.x.npy"));
    writeFile(latest, std::vector{Array::ofVector("x", Vector::Zero(12))}, progress);
    appendTo(curves.filePath("mine.csv"), "passes,signal_error\n1,1\n");
    QVERIFY(eventually([&] { return driver.text("Tally") == "0 found · 2 missed · 0 spurious"; }));
    writeFile(latest, std::vector{problem.truth->renamed("x")}, progress);
    appendTo(curves.filePath("mine.csv"), "2,1e-9\n");
    QVERIFY(eventually([&] { return driver.text("Tally") == "2 found · 0 missed · 0 spurious"; }));
    QVERIFY(legendOf(driver).contains("mine") && legendOf(driver).contains("Coordinate"));
  }

  void anOverlayIsFollowedAndSaved() {
    WindowDriver driver;
    QVERIFY(driver.solveWith("Block"));
    driver.type("Tolerance", "0.01");
    driver.generate(8, 12, 1);
    QVERIFY(driver.settles());
    const QString path = folder_.filePath("mine.csv");
    appendTo(path, "passes,signal_error\n0,1\n2.5,0.5\n5,0.2");
    driver.trigger("Add Overlay");
    driver.giveFile(path);
    QVERIFY(eventually([&] { return legendOf(driver) == QStringList{"Block", "mine"}; }));
    appendTo(path, "5\n7.5,0.125\n10,1e-");
    QVERIFY(eventually([&] { return plotIn(driver, "Left plot").series[1].y->size() == 4; }));
    QCOMPARE(*plotIn(driver, "Left plot").series[1].y, std::vector<double>({1, 0.5, 0.25, 0.125}));
    QCOMPARE(legendOf(driver, "Right plot"), QStringList{"Block"});

    driver.trigger("Tuned Race");
    QVERIFY(driver.settles());
    QVERIFY(legendOf(driver).contains("mine"));
    Workspace& workspace = driver.window.workspace();
    workspace.runs().setCurrent(driver.runs()[0].id);
    QVERIFY(driver.says("4 rows of mine.csv"));
    workspace.save(pathOfText(folder_.filePath("race.pdscope")));
    QVERIFY(driver.settles() && QFile::remove(path));

    for (const QString& saved :
         {folder_.filePath("race.pdscope"), QString(PDSCOPE_TEST_DATA "/workspace/version6.pdscope")}) {
      WindowDriver other;
      other.window.workspace().read(pathOfText(saved));
      QVERIFY(other.settles());
      QCOMPARE(*plotIn(other, "Left plot").series[0].x, std::vector<double>({0, 2.5, 5, 7.5}));
      QCOMPARE(legendOf(other).size(), 8);
      QCOMPARE(other.find<QTableWidget>("Standings")->rowCount(), 7);
    }
  }

  void aTableWithoutMeasuresIsRefused() {
    WindowDriver driver;
    QVERIFY(driver.solveWith("Block"));
    appendTo(folder_.filePath("other.csv"), "a,b\n1,2\n");
    driver.trigger("Add Overlay");
    driver.giveFile(folder_.filePath("other.csv"));
    QVERIFY(eventually([&] { return driver.text("Message").contains("signal_error"); }));
    QCOMPARE(driver.runs().size(), 1);
  }

 private:
  QTemporaryDir folder_;
};

PDSCOPE_TEST(TestRaceWindow, QApplication)
#include "test_race_window.moc"
