#include <QJsonDocument>
#include <QSignalSpy>
#include <QTemporaryDir>
#include <QTest>

#include "core/base/error.h"
#include "core/formats/atomic_file.h"
#include "core/solver/solver.h"
#include "core/studies/sweep.h"
#include "tests/support/eventually.h"
#include "tests/support/test_classes.h"
#include "tests/ui/spoiled_files.h"
#include "ui/figures/run_figure.h"
#include "ui/session/recovery.h"
#include "ui/session/run_worker.h"
#include "ui/session/workspace.h"
#include "ui/text.h"

using namespace pdscope;

namespace {

const GeneratorSpec kSmall{.rows = 40, .cols = 120, .nonzeros = 4};

bool settles(const Workspace& workspace) {
  return eventually([&] { return workspace.settled(); });
}

const Report& reportOf(const Workspace& workspace) { return workspace.runs().scratch()->state.report; }

bool reachesEpoch(const Workspace& workspace, Index epoch) {
  return eventually([&] { return workspace.runs().scratch() != nullptr && reportOf(workspace).epochs == epoch; });
}

void setSigma(Workspace& workspace, double sigma) {
  Settings settings = workspace.settings();
  settings.solver.steps.sigma = sigma;
  workspace.setSettings(settings);
}

/// Leaves a Coordinate run paused before its first epoch.
bool startPaused(Workspace& workspace) {
  workspace.setSettings({.solver = {.method = Method::Coordinate}});
  workspace.setPace(kInfinity);
  workspace.load(kSmall);
  workspace.pause();
  return reachesEpoch(workspace, 0);
}

void keep(Workspace& workspace, int id) {
  RunLook look = workspace.runs().find(id)->look;
  look.kept = true;
  workspace.runs().setLook(id, look);
}

bool racesAndKeeps(Workspace& workspace) {
  workspace.setPace(kInfinity);
  workspace.loadAndRace(kSmall);
  if (!settles(workspace)) return false;
  keep(workspace, workspace.runs().current()->id);
  return true;
}

Dataset versionOne() {
  Progress progress;
  return readFile(PDSCOPE_TEST_DATA "/workspace/version1.pdscope", progress);
}

}  // namespace

class TestWorkspace : public QObject {
  Q_OBJECT

 private slots:
  void aDroppedJobDeliversNothing() {
    Jobs jobs;
    std::atomic<bool> published = false;
    bool delivered = false;
    Jobs::Id id = jobs.start(
        [&](Job& job) {
          job.publish([&] { delivered = true; });
          published = true;
          while (!job.progress().cancelled()) std::this_thread::yield();
          job.publish([&] { delivered = true; });
        },
        nullptr);
    while (!published) std::this_thread::yield();
    jobs.drop(id);
    QVERIFY(eventually([&] { return jobs.idle(); }));
    QVERIFY(!delivered);
  }

  void exceptionsBecomeMessages() {
    Jobs jobs;
    QStringList messages;
    const auto note = [&](const QString& message) { messages << message; };
    jobs.start([](Job&) { throw InputError("σ is {}", 3); }, note);
    jobs.start([](Job&) { throw std::bad_alloc(); }, note);
    QVERIFY(eventually([&] { return jobs.idle(); }));
    messages.sort();
    QCOMPARE(messages, QStringList({"There is not enough memory.", "σ is 3"}));
  }

  void garbageIsFreedOnAnotherThread() {
    Jobs jobs;
    std::thread::id freedOn = std::this_thread::get_id();
    jobs.discard(std::shared_ptr<const void>(&jobs, [&](const void*) { freedOn = std::this_thread::get_id(); }));
    QVERIFY(eventually([&] { return jobs.idle(); }));
    QVERIFY(freedOn != std::this_thread::get_id());
  }

  void aLongHistoryStaysSmall() {
    Index kept = 0;
    for (Index epoch = 0; epoch <= 1'000'000; ++epoch) kept += survivesThinning(epoch, kRecordsPerDoubling) ? 1 : 0;
    QVERIFY(kept > 6000 && kept < 6200);
  }

  void aRunGivesWhatTheSolverGives() {
    Workspace workspace;
    workspace.setPace(kInfinity);
    workspace.load(kSmall);
    QVERIFY(settles(workspace));
    Progress progress;
    const Result expected = solve(basisPursuit(workspace.loaded()->problem), {}, progress);
    const RunState& state = workspace.runs().scratch()->state;
    QCOMPARE(state.report.status, Status::Optimal);
    QVERIFY(state.result->x == expected.x);
    QCOMPARE(state.history.records().front().epoch, 0);
    QCOMPARE(state.history.records().back().epoch, expected.report.epochs);
  }

  void stepsOneEpochAtATimeAndMarksANewSigma() {
    Workspace workspace;
    QVERIFY(startPaused(workspace));
    workspace.step();
    workspace.step();
    QVERIFY(reachesEpoch(workspace, 2));
    QCOMPARE(workspace.activity(), Activity::Paused);

    const double sigma = 2 * workspace.stepScale()->suggestedSigma;
    setSigma(workspace, sigma / 7);
    setSigma(workspace, sigma);
    QVERIFY(eventually([&] { return reportOf(workspace).sigma == sigma; }));
    workspace.run();
    QVERIFY(settles(workspace));
    QCOMPARE(reportOf(workspace).status, Status::Optimal);
    const auto marks =
        convergencePlot(workspace.loaded(), workspace.runs().all(), workspace.runs().scratch(), {}, {}).marks;
    QCOMPARE(marks.size(), 1U);
    QCOMPARE(marks[0].x, 2.0);
  }

  void stopShowsAtOnceAndKeepsWhatWasReached() {
    Workspace workspace;
    QVERIFY(startPaused(workspace));
    workspace.step();
    QVERIFY(reachesEpoch(workspace, 1));
    workspace.stop();
    QCOMPARE(workspace.activity(), Activity::Idle);
    QCOMPARE(reportOf(workspace).status, Status::Cancelled);
    QVERIFY(settles(workspace));
    QCOMPARE(workspace.runs().scratch()->state.result->report.status, Status::Cancelled);
    QCOMPARE(workspace.runs().scratch()->state.history.records().size(), 2U);
  }

  void aDragSolvesAgainWithTheLastSigmaAtFullSpeed() {
    Workspace workspace;
    QVERIFY(startPaused(workspace));
    workspace.stop();
    workspace.setPace(1e-6);
    const double suggested = workspace.stepScale()->suggestedSigma;
    for (int i = 100; i > 0; --i) setSigma(workspace, i * suggested);
    QVERIFY(settles(workspace));
    QCOMPARE(workspace.runs().all().size(), 1U);
    QCOMPARE(reportOf(workspace).status, Status::Optimal);
    QCOMPARE(reportOf(workspace).sigma, suggested);
    QVERIFY(reportOf(workspace).events.empty());
  }

  void onlyTheLastProblemArrives() {
    Workspace workspace;
    const QSignalSpy changes(&workspace, &Workspace::problemChanged);
    workspace.setPace(kInfinity);
    for (Index rows = 30; rows <= 40; ++rows) workspace.load(GeneratorSpec{.rows = rows, .cols = 120, .nonzeros = 4});
    QVERIFY(settles(workspace));
    QCOMPARE(changes.size(), 1);
    QCOMPARE(workspace.loaded()->problem.rows(), 40);
  }

  void aFailureLeavesTheProblemAndTheSettings() {
    Workspace workspace;
    QVERIFY(startPaused(workspace));
    const QSignalSpy failures(&workspace, &Workspace::failed);
    workspace.load(GeneratorSpec{.rows = 10'000'000, .cols = 10'000'000});
    QVERIFY(settles(workspace));
    setSigma(workspace, -1);
    QCOMPARE(failures.size(), 2);
    QVERIFY(failures[0][0].toString().contains("800 TB"));
    QCOMPARE(workspace.loaded()->problem.rows(), kSmall.rows);
    QVERIFY(!workspace.settings().solver.steps.sigma);
  }

  void anExportOutlivesTheWorkspace() {
    const QTemporaryDir folder;
    {
      Workspace workspace;
      QVERIFY(startPaused(workspace));
      workspace.exportSignal(pathOfText(folder.filePath("x.npy")));
    }
    Progress progress;
    QCOMPARE(readFile(pathOfText(folder.filePath("x.npy")), progress).pick("").rows(), kSmall.cols);
  }

  void aReplayStaysWithinItsBudget_data() {
    QTest::addColumn<int>("nonzeros");
    QTest::addColumn<int>("leastFrames");
    QTest::newRow("small") << 100 << 1500;
    QTest::newRow("sparse") << 20'000 << 50;
    QTest::newRow("a million, dense") << 1'000'000 << 2;
  }

  void aReplayStaysWithinItsBudget() {
    QFETCH(int, nonzeros);
    QFETCH(int, leastFrames);
    const Vector x = Vector::Ones(nonzeros);
    Replay replay;
    for (Index epoch = 0; epoch <= 1'000'000; ++epoch) {
      if (replay.wants(epoch)) replay.add(Snapshot::of(epoch, x));
      if (replay.bytes() > Replay::kMostBytes) QFAIL("The replay outgrew its budget");
    }
    QVERIFY(std::ssize(replay.frames()) >= leastFrames && replay.frames().size() < 2000);
    QVERIFY(replay.frames().back()->epoch > 500'000);
  }

  void aRaceStepsTogetherAndGivesWhatEachRunGivesAlone() {
    Workspace workspace;
    QVERIFY(startPaused(workspace));
    workspace.setPace(1e-6);
    workspace.race();
    workspace.step();
    const auto atEpochOne = [](const Run& run) { return run.state.report.epochs == 1; };
    QVERIFY(eventually([&] { return std::ranges::count_if(workspace.runs().all(), atEpochOne) == 4; }));
    workspace.setPace(kInfinity);
    workspace.run();
    QVERIFY(settles(workspace));
    for (const Run& run : workspace.runs().all()) {
      Progress progress;
      QVERIFY(run.state.result->x == solve(workspace.loaded()->model(run.settings), run.settings.solver, progress).x);
    }
  }

  void aRunThatIsKeptOnTheWayGoesOnBesideTheNext() {
    Workspace workspace;
    QVERIFY(startPaused(workspace));
    const int first = workspace.runs().scratch()->id;
    keep(workspace, first);
    setSigma(workspace, 2 * workspace.stepScale()->suggestedSigma);
    workspace.run();
    QVERIFY(settles(workspace));
    QCOMPARE(workspace.runs().all().size(), 2U);
    const Report& kept = workspace.runs().find(first)->state.report;
    QCOMPARE(kept.status, Status::Optimal);
    QCOMPARE(reportOf(workspace).sigma, 2 * kept.sigma);
  }

  void aRunThatIsKeptAsItIsReplacedEnds() {
    Workspace workspace;
    QVERIFY(startPaused(workspace));
    const int first = workspace.runs().scratch()->id;
    workspace.run();
    workspace.run();
    keep(workspace, first);
    QVERIFY(settles(workspace));
    QCOMPARE(workspace.runs().find(first)->state.report.status, Status::Cancelled);
    QCOMPARE(reportOf(workspace).status, Status::Optimal);
  }

  void aDeletedRunStopsAndComesBackStopped() {
    Workspace workspace;
    QVERIFY(startPaused(workspace));
    workspace.runs().remove({workspace.runs().scratch()->id});
    QVERIFY(settles(workspace));
    QVERIFY(workspace.runs().all().empty());
    workspace.undoStack().undo();
    QCOMPARE(workspace.runs().current()->state.report.status, Status::Cancelled);
  }

  void aSweepArrivesWholeOrStops() {
    Workspace workspace;
    QVERIFY(startPaused(workspace));
    const auto start = [&](ExponentRange range) {
      SigmaSweep sweep;
      sweep.settings.solver.method = Method::Block;
      sweep.range = range;
      sweep.preview = true;
      workspace.startStudy(sweep.clone());
    };
    start({-60, 0});
    QVERIFY(eventually([&] { return workspace.shownStudy() != nullptr; }));
    start({4, 2});
    workspace.run();
    workspace.setPace(kInfinity);
    QVERIFY(settles(workspace));
    const SigmaSweep& sweep = *workspace.studies().results<SigmaSweep>();
    QCOMPARE(sweep.points.size(), 3U);
    QCOMPARE(sweep.points[0].report.sigma, sweep.sigmaOf(4));
  }

  void theFirstVersionOfTheFileStillOpens() {
    Progress progress;
    const Document document = documentOf(versionOne(), progress);
    QCOMPARE(document.loaded->problem.cols(), 12);
    QCOMPARE(document.runs.size(), 1U);
    QCOMPARE(document.runs[0].look.name, "First");
    QCOMPARE(document.runs[0].settings.solver.method, Method::Coordinate);
    QCOMPARE(document.runs[0].state.replay.frames().size(), 6U);
    QVERIFY(document.studies.size() == 1 && document.studies[0]->solvesDone() == 2);
  }

  void noDescriptionCrashesTheReader() {
    Dataset dataset = versionOne();
    auto& text = std::get<std::string>(std::ranges::find(dataset.arrays, "workspace", &Array::name)->content);
    const QJsonObject root = QJsonDocument::fromJson(QByteArray::fromStdString(text)).object();
    int refused = 0;
    for (const auto junk : QJsonArray{QJsonValue(), -1, 1e14, 1e300, "nan", QJsonObject()}) {
      for (const QJsonValue& variant : spoiled(root, junk)) {
        text = QJsonDocument(variant.toObject()).toJson(QJsonDocument::Compact).toStdString();
        refused += opensAndPlots(dataset) ? 0 : 1;
      }
    }
    QVERIFY(refused > 100);
  }

  void noArrayCrashesTheReader() {
    const Dataset sound = versionOne();
    for (std::size_t i = 0; i < sound.arrays.size(); ++i) {
      Dataset dataset = sound;
      const Array& array = sound.arrays[i];
      for (const double junk : {kNaN, -1.0, 3.0, 1e300}) {
        dataset.arrays[i] = Array::ofMatrix(array.name, Matrix::Constant(array.rows(), array.cols(), junk));
        opensAndPlots(dataset);
      }
      for (const Array& misfit : {Array::ofText(array.name, "text"), Array::ofScalar(array.name, 1)}) {
        dataset.arrays[i] = misfit;
        QVERIFY2(!opensAndPlots(dataset), array.name.c_str());
      }
    }
  }

  void recoveryOffersOnlyWhatACrashLeft() {
    const QTemporaryDir folder;
    const QDir root(folder.path());
    const auto copies = [&] { return root.entryList(QDir::Dirs | QDir::NoDotAndDotDot); };
    Workspace second;
    Recovery finder(second, root.path(), 0);
    {
      Workspace first;
      const Recovery copier(first, root.path(), 0);
      QVERIFY(racesAndKeeps(first));
      const auto copy = [&] { return root.filePath(copies().value(0) + "/unsaved.pdscope"); };
      QVERIFY(eventually([&] { return QFile::exists(copy()); }));
      QVERIFY(!finder.findLostWork());
      // A crash leaves a folder that nobody has locked.
      const QString living = copy();
      QVERIFY(root.mkdir("crashed") && QFile::copy(living, root.filePath("crashed/unsaved.pdscope")));
      writeAtomically(pathOfText(root.filePath("crashed/saved-as")), "thesis.pdscope");
    }
    QCOMPARE(copies(), QStringList{"crashed"});
    QVERIFY(finder.findLostWork());
    QVERIFY(!Recovery(second, root.path()).findLostWork());
    finder.restore();
    QVERIFY(eventually([&] { return second.file() == "thesis.pdscope"; }));
    QVERIFY(settles(second));
    QCOMPARE(second.runs().all().size(), 4U);
    QVERIFY(second.hasUnsavedWork());
    second.save(pathOfText(root.filePath("saved.pdscope")));
    QVERIFY(eventually([&] { return copies().isEmpty(); }));
  }

  void withoutATruthTheFigureShowsTheObjective() {
    Progress progress;
    ProblemArrays arrays = generate(kSmall, progress);
    arrays.truth.reset();
    const Problem problem = Problem::of(arrays, progress);
    std::vector<Record> records;
    const Result result =
        solve(basisPursuit(problem), {}, progress, [&](Solver& solver) { records.push_back(solver.record()); });
    const Figure figure = figureOfRun(problem, records, result);
    QCOMPARE(figure.rows[0][0].plot.title, "Objective");
    QCOMPARE(figure.rows[0][0].plot.series[0].y->back(), result.report.measures.objective);
    QCOMPARE(figure.rows[1][0].plot.series.size(), 1U);
  }
};

PDSCOPE_TEST(TestWorkspace, QCoreApplication)
#include "test_workspace.moc"
