#include <QTemporaryDir>
#include <QWindow>

#include <random>

#include "core/studies/sweep.h"
#include "tests/support/test_classes.h"
#include "tests/ui/window_driver.h"
#include "ui/dialogs/gallery_dialog.h"
#include "ui/session/study_entry.h"
#include "ui/session/undo_step.h"
#include "ui/text.h"

using namespace pdscope;

namespace {

bool loads(WindowDriver& driver, const GeneratorSpec& spec) {
  driver.press("Pace", Qt::Key_End);
  driver.window.workspace().load(spec);
  return driver.settles();
}

bool panelShowsSelectedRun(WindowDriver& driver) {
  const Workspace& workspace = driver.window.workspace();
  const Settings& settings = workspace.runs().current()->settings;
  return workspace.settings() == settings &&
         driver.find<QAbstractButton>(toQString(labelOf(settings.solver.method)))->isChecked();
}

/// Through the window system, as a real wheel is, so that Qt moves the focus and passes the event on.
void turnWheelOver(QWidget* widget) {
  const QPointF place = widget->mapTo(widget->window(), QRectF(widget->rect()).center());
  QWindow* window = widget->window()->windowHandle();
  QWheelEvent wheel(place, window->mapToGlobal(place), {}, {0, -120}, Qt::NoButton, {}, Qt::NoScrollPhase, false);
  QSpontaneKeyEvent::setSpontaneous(&wheel);
  qApp->notify(window, &wheel);
}

Settings randomSettings(const Workspace& workspace, std::mt19937_64& random) {
  const auto pick = [&]<class T>(std::initializer_list<T> items) { return items.begin()[random() % items.size()]; };
  const auto magnitude = [&] { return pick({1e-150, 1e-13, 0.1, 3.0, 1e13, 1e150}); };
  const auto perhaps = [&] { return random() % 2 == 0 ? std::nullopt : std::optional(magnitude()); };
  const auto coin = [&] { return random() % 3 == 0; };
  const Settings wild{.model = {.nonnegative = coin(),
                                .lambda = perhaps(),
                                .svd = pick({SvdKind::Exact, SvdKind::Randomized}),
                                .kind = pick({ModelKind::BasisPursuit, ModelKind::Lasso, ModelKind::Bpdn}),
                                .delta = perhaps(),
                                .l2 = coin() ? magnitude() : 0,
                                .joint = coin()},
                      .solver = {.method = pick({Method::Auto, Method::Pda, Method::Block, Method::Coordinate}),
                                 .blockWidth = pick({1, 7, 1000}),
                                 .order = pick({Order::Shuffle, Order::Random, Order::Cyclic}),
                                 .seed = random(),
                                 .steps = {.sigma = perhaps(), .tau = perhaps()},
                                 .tolerance = pick({1e-16, 1e-4, 0.5}),
                                 .paperStop = coin(),
                                 .maxEpochs = pick({0, 1, 60}),
                                 .earlyStop = coin(),
                                 .runOnEpochs = pick({0, 5})}};
  return withinCapabilities(workspace.loaded()->problem, wild);
}

}  // namespace

/// A new user's way through the window: the paper's three problems, its methods, and σ.
class TestTuning : public QObject {
  Q_OBJECT

  QTemporaryDir folder_;

 private slots:
  void initTestCase() { prepareApplication(folder_.path()); }

  void theGeneralisationsHaveTheirFields() {
    WindowDriver driver;
    QVERIFY(driver.solveWith("Coordinate"));
    QVERIFY(!driver.find<QWidget>("Varying steps")->isVisible());
    driver.type("Blocks per step", "8");
    driver.type("μ", "0.1");
    QVERIFY(driver.settles());
    driver.click("Varying steps");
    QVERIFY(driver.settles() && driver.says("Optimal"));
    QVERIFY2(driver.commands().contains("--blocks-per-step 8 --accelerate"), qPrintable(driver.commands()));
    QCOMPARE(driver.runs().back().labelAmong(driver.runs()), "Coordinate, 8 at once, restarted");
  }

  void theFirstDragMovesCoordinate() {
    WindowDriver driver;
    driver.window.start({}, folder_.filePath("recovery"));
    QVERIFY(eventually([&] { return driver.runs().size() == 4 && driver.window.workspace().stepScale(); }));
    QCOMPARE(driver.window.workspace().settings().solver.method, Method::Coordinate);
    QVERIFY(panelShowsSelectedRun(driver));
    const double suggested = driver.window.workspace().stepScale()->suggestedSigma;
    driver.dragSigma(15);
    QVERIFY(eventually([&] { return driver.state().report.sigma > 2 * suggested; }));
    QCOMPARE(driver.state().report.method, Method::Coordinate);
    QVERIFY(driver.text("Step condition").endsWith("✓"));
  }

  void thePanelFollowsTheSelection() {
    WindowDriver driver;
    QVERIFY(driver.solveWith("PDA"));
    driver.click("Race");
    QVERIFY(driver.settles() && panelShowsSelectedRun(driver));
    QCOMPARE(driver.state().report.method, Method::Pda);
    driver.press("Runs", Qt::Key_Down);
    QVERIFY(panelShowsSelectedRun(driver) && driver.settles());
    QCOMPARE(driver.state().report.method, Method::Block);
    QCOMPARE(driver.runs().size(), 4U);
    driver.dragSigma(15);
    QVERIFY(driver.settles() && panelShowsSelectedRun(driver));
    QCOMPARE(driver.state().report.method, Method::Block);
    for (const char* command : {"Delete", "Undo", "Undo", "Redo"}) {
      driver.trigger(command);
      QVERIFY2(driver.settles() && panelShowsSelectedRun(driver), command);
    }
  }

  void aNoisyPresetShowsTheErrorRiseAndTheRefitApart() {
    WindowDriver driver;
    driver.click("Coordinate");
    QVERIFY(loads(driver, {.rows = 100, .cols = 400, .nonzeros = 5, .noise = Noise::Gaussian, .noiseLevel = 0.3}));
    QCOMPARE(driver.state().report.status, Status::EarlyStop);
    QVERIFY(driver.find<QAbstractButton>("Run on past the stop")->isChecked());
    const Plot& plot = plotIn(driver, "Left plot");
    QCOMPARE(plot.series.size(), 2U);
    const std::vector<double>& errors = *plot.series[0].y;
    QCOMPARE(errors.size(), driver.state().history.records().size() - 1);
    QVERIFY(errors.back() > 1.1 * std::ranges::min(errors));
    QCOMPARE(plot.series[1].name, "Coordinate refit");
    QCOMPARE(*plot.series[1].y, std::vector{driver.state().report.measures.signalError});
    QVERIFY(std::ranges::count(plot.marks, "early stop", &Mark::label) == 1);
  }

  void theDctIsFittedToItsSupportAndHasAWaveform() {
    WindowDriver driver;
    QVERIFY(loads(driver, {.kind = ProblemKind::Dct}));
    const Plot& plot = plotIn(driver, "Reconstruction plot");
    QVERIFY(plot.xRange.high > 50 && plot.xRange.high < 120 && plot.title.endsWith("of 4,000"));
    driver.press("Reconstruction view", Qt::Key_Down);
    QVERIFY(plotIn(driver, "Reconstruction plot").xRange.automatic());
    driver.press("Reconstruction view", Qt::Key_Down);
    const Plot& waveform = plotIn(driver, "Reconstruction plot");
    QCOMPARE(waveform.y.label, "w = Φx");
    // The first row of Φ is all twos.
    QVERIFY(std::abs(waveform.series.at(1).y->front() - 2 * driver.state().result->x.sum()) < 1e-9);
  }

  void theWheelLeavesFieldsWithoutFocusAlone() {
    WindowDriver driver;
    QVERIFY(driver.solveWith("Block"));
    giveKeyboardTo(driver.find<QWidget>("Rows"));
    const Settings before = driver.window.workspace().settings();
    for (const char* name : {"Preset", "Order", "σ slider", "Left quantity"}) turnWheelOver(driver.find<QWidget>(name));
    QVERIFY(driver.window.workspace().settled() && driver.window.workspace().settings() == before);
    QCOMPARE(driver.find<QComboBox>("Left quantity")->currentIndex(), 0);
    QVERIFY(driver.find<QWidget>("Rows")->hasFocus());
    giveKeyboardTo(driver.find<QWidget>("Left quantity"));
    turnWheelOver(driver.find<QWidget>("Left quantity"));
    QCOMPARE(driver.find<QComboBox>("Left quantity")->currentIndex(), 1);
  }

  void aChangeOfProblemIsUndoneAndRedone() {
    WindowDriver driver;
    const Workspace& workspace = driver.window.workspace();
    QVERIFY(driver.solveWith("Block"));
    driver.click("Keep");
    driver.press("Left plot", Qt::Key_Plus);
    driver.click("Save");
    driver.giveFile(folder_.filePath("mine.pdscope"));
    QVERIFY(driver.settles());
    const Document before = workspace.document();
    driver.generate(30, 90, 3);
    QVERIFY(driver.settles());

    driver.trigger("Undo");
    QVERIFY(driver.settles());
    QCOMPARE(driver.window.windowTitle(), "mine.pdscope – pdscope");
    QCOMPARE(driver.find<QLineEdit>("Rows")->text(), "40");
    QVERIFY(workspace.loaded() == before.loaded.get() && driver.state().result == before.runs.at(0).state.result);
    QCOMPARE(workspace.views().zoom(kLeftZoom).x.high, before.views.zoom(kLeftZoom).x.high);
    driver.trigger("Undo");
    QVERIFY(!driver.runs()[0].look.kept);
    driver.trigger("Redo");
    driver.trigger("Redo");
    QVERIFY(driver.settles() && driver.says("Optimal"));
    QCOMPARE(driver.window.windowTitle(), "Gaussian 30×90 – pdscope");
  }

  void undoKeepsToItsMemoryBudget() {
    QUndoStack stack;
    std::vector<std::weak_ptr<int>> held;
    const auto push = [&](std::size_t bytes) {
      const auto data = std::make_shared<int>();
      held.push_back(data);
      UndoStep::pushDone(
          stack, "Step", [data] { ++*data; }, bytes, 100);
    };
    for (int i = 0; i < 5; ++i) push(40);
    QCOMPARE(stack.count(), 2);
    QVERIFY(held[2].expired() && *held[3].lock() == 0);
    push(1000);
    QCOMPARE(stack.count(), 1);
  }

  void aGalleryEntryDoesNotCarryOverToAFile() {
    Progress progress;
    const QString path = folder_.filePath("own.npz");
    writeFile(pathOfText(path), arraysOf(generate({.rows = 30, .cols = 60, .nonzeros = 3}, progress)), progress);
    WindowDriver driver;
    driver.press("Pace", Qt::Key_End);
    const Example& example = driver.pickExample("A race");
    driver.click("Run the experiment");
    QVERIFY(eventually([&] { return driver.runs().size() == example.runs.size(); }));
    QVERIFY(panelShowsSelectedRun(driver) && driver.window.workspace().settings().solver.paperStop);
    driver.press("Pace", Qt::Key_Home);
    driver.click("Open");
    driver.giveFile(path);
    QVERIFY(driver.settles() && driver.says("Optimal"));
    QVERIFY(driver.window.workspace().settings() == Settings());
    QCOMPARE(driver.window.workspace().pace(), kInfinity);
  }

  void aLambdaThatTheModelRefusesDoesNotStay() {
    WindowDriver driver;
    QVERIFY(loads(driver, {.kind = ProblemKind::RobustPca, .rows = 20, .cols = 20, .rank = 1}));
    driver.type("λ", "1e13");
    QVERIFY(driver.settles() && driver.text("Message").contains("λ must be"));
    QVERIFY(!driver.window.workspace().settings().model.lambda && driver.find<QLineEdit>("λ")->text().isEmpty());

    Document document = driver.window.workspace().document();
    document.settings.model.lambda = 1e13;
    const auto path = pathOfText(folder_.filePath("rpca.pdscope"));
    Progress progress;
    writeDocument(path, document, progress);
    QCOMPARE(documentOf(readFile(path, progress), progress).runs.size(), 1U);
  }

  void whateverIsSavedOpens() {
    std::mt19937_64 random(qEnvironmentVariableIntValue("PDSCOPE_TEST_SEED"));
    const auto path = pathOfText(folder_.filePath("any.pdscope"));
    for (const auto& kind : kNames<ProblemKind>) {
      Workspace workspace;
      workspace.setPace(kInfinity);
      workspace.load(GeneratorSpec{.kind = kind.value, .rows = 10, .cols = 24, .nonzeros = 2, .seed = random()});
      QVERIFY(eventually([&] { return workspace.settled(); }) && workspace.canSolve());
      for (int trial = 0; trial < 8; ++trial) {
        workspace.setSettings(randomSettings(workspace, random));
        if (SigmaSweep sweep; trial == 7) {
          sweep.settings = tunableSettings(workspace.settings());
          sweep.range = {599, 600};
          sweep.preview = true;
          workspace.startStudy(sweep.clone());
        }
        QVERIFY(eventually([&] { return workspace.settled(); }));
        const Document saved = workspace.document();
        Progress progress;
        writeDocument(path, saved, progress);
        const Document opened = documentOf(readFile(path, progress), progress);
        QVERIFY2(opened.settings == saved.settings && opened.loaded->origin == saved.loaded->origin, kind.name.data());
        QCOMPARE(opened.studies.size(), saved.studies.size());
        QVERIFY(opened.runs.at(0).settings == saved.runs.at(0).settings);
        QCOMPARE(opened.runs[0].state.history.records().size(), saved.runs[0].state.history.records().size());
      }
    }
  }

  void stopCancelsThePathWhichCanBeExported() {
    WindowDriver driver;
    const Workspace& workspace = driver.window.workspace();
    QVERIFY(loads(driver, {.kind = ProblemKind::Lasso, .rows = 20, .cols = 60, .nonzeros = 2}));
    driver.click("Show the path");
    QCOMPARE(workspace.activity(), Activity::Studying);
    driver.click("Stop");
    QCOMPARE(workspace.activity(), Activity::Idle);
    QVERIFY(driver.settles() && plotIn(driver, "Path plot").series.empty());

    driver.click("Show the path");
    driver.click("Show the path");
    QVERIFY(driver.settles());
    driver.trigger("Study");
    driver.giveFile(folder_.filePath("path.csv"));
    QVERIFY(driver.settles());
    Progress progress;
    const Array table = readFile(pathOfText(folder_.filePath("path.csv")), progress).pick("");
    QCOMPARE(table.rows(), 46);
    QCOMPARE(table.columnNames.at(0), "lambda");
  }
};

PDSCOPE_TEST(TestTuning, QApplication)
#include "test_tuning.moc"
