#include <QTableWidget>
#include <QTemporaryDir>

#include "core/studies/draws.h"
#include "core/studies/step_plane.h"
#include "tests/support/test_classes.h"
#include "tests/ui/window_driver.h"
#include "ui/dialogs/export_dialog.h"
#include "ui/session/study_entry.h"

using namespace pdscope;

namespace {

void clickAt(const WindowDriver& driver, const QString& plot, double x, double y) {
  auto* view = driver.find<PlotView>(plot);
  QTest::mouseClick(view, Qt::LeftButton, {}, view->positionOf(x, y).toPoint());
}

const Series& seriesIn(const WindowDriver& driver, const QString& plot, const QString& name) {
  static const Series kNone{{}, {}, {}, samplesOf({}), samplesOf({})};
  const std::vector<Series>& all = driver.find<PlotView>(plot)->plot().series;
  const auto found = std::ranges::find(all, name, &Series::name);
  return found != all.end() ? *found : kNone;
}

bool mapsCoarsely(WindowDriver& driver) {
  driver.trigger("Phase Transition");
  if (!eventually([&] { return driver.find<PlotView>("Phase plot")->isVisible(); })) return false;
  driver.click("Stop");
  for (const auto& [field, text] : {std::pair("Length of the signals", "40"), {"Grid", "6"}, {"Number of trials", "2"}})
    driver.type(field, text);
  return driver.settles();
}

}  // namespace

class TestStudyTabs : public QObject {
  Q_OBJECT

 private slots:
  void initTestCase() { prepareApplication(folder_.path()); }

  void theDualViewFollowsTheReplay() {
    WindowDriver driver;
    QVERIFY(driver.solveWith("Coordinate"));
    driver.click("Show the dual");
    auto* view = driver.find<PlotView>("Dual plot");
    QVERIFY(eventually([&] { return view->plot().title.contains("proof"); }));
    const Matrix a = *std::get<Array::Dense>(driver.window.workspace().loaded()->problem.arrays.a.content);
    const Vector atEnd = -a.transpose() * driver.state().result->y;
    for (const Index j : supportOf(driver.state().result->x))
      QVERIFY(std::abs(seriesIn(driver, "Dual plot", "Non-zero").y->at(j) - atEnd[j]) < 1e-12);
    QCOMPARE(seriesIn(driver, "Support plot", "Missed").paths.front().front().x(), 0);
    QVERIFY(seriesIn(driver, "Support plot", "Found").paths.size() >= 4);

    // At the start, all four entries are missed.
    driver.press("Epoch scrubber", Qt::Key_Home);
    QVERIFY(eventually([&] { return !seriesIn(driver, "Dual plot", "Missed").y->empty(); }));
    driver.press("Epoch scrubber", Qt::Key_Right, 3);
    const Vector early = -a.transpose() * driver.state().replay.frames()[3]->y;
    QVERIFY(
        eventually([&] { return std::abs(seriesIn(driver, "Dual plot", "Zero in x").y->at(0) - early[0]) < 1e-12; }));
    driver.press("Prior", Qt::Key_End);
    QVERIFY(eventually([&] { return !view->isVisible(); }));
  }

  void aClickAdoptsStepsOrAWidth() {
    WindowDriver driver;
    QVERIFY(driver.solveWith("Block"));
    driver.trigger("Map σ and τ");
    QVERIFY(driver.settles());
    const StepPlane plane = *driver.window.workspace().studies().results<StepPlane>();
    const StepPlane::Cell cell = plane.cells[5 * plane.side() + 6];
    QVERIFY(driver.readAt("Plane plot", plane.sigmaAt(6), plane.tauAt(5))
                .endsWith(QString("after %1 epochs").arg(cell.outcome.epochs)));
    clickAt(driver, "Plane plot", plane.sigmaAt(6), plane.tauAt(5));
    QVERIFY(driver.settles());
    QCOMPARE(driver.state().report.epochs, cell.outcome.epochs);
    QCOMPARE(seriesIn(driver, "Plane plot", "In use").y->at(0), plane.tauAt(5));

    driver.trigger("Sweep the Block Width");
    QVERIFY(driver.settles());
    const Series dots = seriesIn(driver, "Width plot", "Solved");
    clickAt(driver, "Width plot", dots.x->at(2), dots.y->at(2));
    QVERIFY(driver.settles());
    QCOMPARE(driver.window.workspace().settings().solver.blockWidth, 5);
    QCOMPARE(driver.state().report.epochs, dots.y->at(2));
    driver.click("Close the study");
    QVERIFY(driver.find<PlotView>("Plane plot")->isVisible());
  }

  void theKeptRunsAreRepeated() {
    WindowDriver driver;
    QVERIFY(driver.solveWith("Coordinate"));
    driver.click("Keep");
    driver.click("PDA");
    QVERIFY(driver.settles());
    driver.trigger("Many Draws");
    QVERIFY(driver.settles());
    driver.type("Number of draws", "3");
    QVERIFY(driver.settles());
    const auto* table = driver.find<QTableWidget>("Draws table");
    QCOMPARE(table->rowCount(), 1);
    QCOMPARE(table->item(0, 1)->text(), "3 of 3");
    QCOMPARE(driver.window.workspace().studies().results<ManyDraws>()->trials[0].outcome.epochs,
             driver.runs()[0].state.report.epochs);

    driver.press("Measure of the draws", Qt::Key_End);
    const QPolygonF guide = seriesIn(driver, "Draws plot", "1/k").paths.value(0);
    QVERIFY(std::abs(guide.front().y() / (guide.back().x() * guide.back().y()) - 1) < 1e-12);
  }

  void aCellOfThePhaseMapOpensItsProblem() {
    WindowDriver driver;
    QVERIFY(driver.solveWith("Auto") && mapsCoarsely(driver));
    driver.click("Non-negative signals");
    QVERIFY(driver.settles());
    for (const auto& [rho, error] : {std::pair(0.08, 0.0), {0.92, 1.0}}) {
      clickAt(driver, "Phase plot", 0.42, rho);
      QVERIFY(driver.settles());
      QVERIFY(driver.window.workspace().settings().model.nonnegative);
      QCOMPARE(driver.state().report.measures.signalError > 1e-4, error > 0);
      QCOMPARE(seriesIn(driver, "Phase plot", "This problem").x->at(0), 17.0 / 40);
      QVERIFY(std::abs(seriesIn(driver, "Phase plot", "This problem").y->at(0) - rho) < 0.04);
    }
  }

  void aDragMovesThePaths() {
    WindowDriver driver;
    QVERIFY(driver.solveWith("Auto"));
    driver.trigger("Geometry");
    auto* view = driver.find<PlotView>("Geometry plot");
    QVERIFY(eventually([&] { return view->height() > 200; }));
    QTest::qWait(50);  // for the panes to share the room
    const auto end = [&] { return seriesIn(driver, "Geometry plot", "PDA").paths[0].back(); };
    QVERIFY(QLineF(end(), {0, 1}).length() < 1e-4);
    QTest::mousePress(view, Qt::LeftButton, {}, view->positionOf(1.5, -0.2).toPoint());
    QTest::mouseMove(view, view->positionOf(0.5, 0).toPoint());
    QTest::mouseRelease(view, Qt::LeftButton, {}, view->positionOf(0.5, 0).toPoint());
    QVERIFY(QLineF(end(), {0.5, 0}).length() < 0.03);

    const QPolygonF before = seriesIn(driver, "Geometry plot", "Coordinate").paths[0];
    driver.press("σ of the geometry", Qt::Key_PageUp);
    QVERIFY(seriesIn(driver, "Geometry plot", "Coordinate").paths[0] != before);
    driver.type("Number of unknowns", "3");
    QVERIFY(driver.find<QSlider>("Turn")->isVisible());
  }

  void everyStudyIsSavedAndExported() {
    WindowDriver driver;
    QVERIFY(driver.solveWith("Block") && mapsCoarsely(driver));
    driver.click("Show the dual");
    for (const char* name :
         {"Sweep σ", "Map σ and τ", "Sweep the Block Width", "Many Draws", "Geometry", "Phase Transition"}) {
      driver.trigger(name);
      QVERIFY(driver.settles());
      const QString path = folder_.filePath(QString(name) + ".csv");
      driver.trigger("Study");
      driver.giveFile(path);
      QVERIFY(driver.settles());
      QCOMPARE(readFile(pathOfText(path), progress_).arrays[0].rows(),
               driver.window.workspace().shownStudy()->table().rows());
      driver.trigger("Plots");
      auto* dialog = driver.dialog<ExportDialog>();
      // The geometry has a problem of its own, so it stands alone.
      const Figure figure = dialog->figure();
      QVERIFY2(
          QString(name) == "Geometry" ? figure.rows.size() == 1 : figure.rows.size() == 3 && figure.rows[1].size() > 1,
          name);
      dialog->reject();
    }
    const Document saved = driver.window.workspace().document();
    const std::filesystem::path path = pathOfText(folder_.filePath("studies.pdscope"));
    writeDocument(path, saved, progress_);
    const Document opened = documentOf(readFile(path, progress_), progress_);
    QCOMPARE(opened.studies.size(), 6U);
    const auto drawn = [](const Study& study) {
      return renderFigure({.rows = {{{plotsOfStudy(study, {})[0]}}}, .dpi = 60});
    };
    for (std::size_t i = 0; i < opened.studies.size(); ++i)
      QCOMPARE(drawn(*opened.studies[i]), drawn(*saved.studies[i]));
    QVERIFY(opened.views.dual && opened.views.study == "phase");
    QCOMPARE(opened.runs[0].state.replay.frames()[2]->y, saved.runs[0].state.replay.frames()[2]->y);
  }

 private:
  QTemporaryDir folder_;
  Progress progress_;
};

PDSCOPE_TEST(TestStudyTabs, QApplication)
#include "test_study_tabs.moc"
