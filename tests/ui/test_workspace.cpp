#include <QSignalSpy>
#include <QTemporaryDir>
#include <QTest>

#include "core/base/error.h"
#include "core/solver/solver.h"
#include "ui/workspace/run_figure.h"
#include "ui/workspace/run_plots.h"
#include "ui/workspace/run_worker.h"
#include "ui/workspace/text.h"
#include "ui/workspace/workspace.h"

using namespace pdscope;

namespace {

const GeneratorSpec kSmall{.rows = 40, .cols = 120, .nonzeros = 4};

template <class Condition>
bool eventually(Condition condition) {
  return QTest::qWaitFor(condition, 60'000);
}

bool settles(const Workspace& workspace) {
  return eventually([&] { return workspace.settled(); });
}

const Report& reportOf(const Workspace& workspace) { return workspace.scratchRun()->state.report; }

bool reachesEpoch(const Workspace& workspace, Index epoch) {
  return eventually([&] { return workspace.scratchRun() != nullptr && reportOf(workspace).epochs == epoch; });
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
    for (Index epoch = 0; epoch <= 1'000'000; ++epoch) kept += historyKeeps(epoch) ? 1 : 0;
    QVERIFY(kept > 6000 && kept < 6200);
  }

  void aRunGivesWhatTheSolverGives() {
    Workspace workspace;
    workspace.setPace(kInfinity);
    workspace.load(kSmall);
    QVERIFY(settles(workspace));
    Progress progress;
    const Result expected = solve(basisPursuit(workspace.subject()->problem), {}, progress);
    const RunState& state = workspace.scratchRun()->state;
    QCOMPARE(state.report.status, Status::Optimal);
    QVERIFY(state.result->x == expected.x);
    QCOMPARE(state.history.front().epoch, 0);
    QCOMPARE(state.history.back().epoch, expected.report.epochs);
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
    const auto marks = plotsOf(workspace.subject(), workspace.runs(), workspace.scratchRun(), {}).left.plot.marks;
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
    QCOMPARE(workspace.scratchRun()->state.result->report.status, Status::Cancelled);
    QCOMPARE(workspace.scratchRun()->state.history.size(), 2U);
  }

  void aDragSolvesAgainWithTheLastSigmaAtFullSpeed() {
    Workspace workspace;
    QVERIFY(startPaused(workspace));
    workspace.stop();
    workspace.setPace(1e-6);
    const double suggested = workspace.stepScale()->suggestedSigma;
    for (int i = 100; i > 0; --i) setSigma(workspace, i * suggested);
    QVERIFY(settles(workspace));
    QCOMPARE(workspace.runs().size(), 1U);
    QCOMPARE(reportOf(workspace).status, Status::Optimal);
    QCOMPARE(reportOf(workspace).sigma, suggested);
    QVERIFY(reportOf(workspace).events.empty());
  }

  void onlyTheLastProblemArrives() {
    Workspace workspace;
    const QSignalSpy changes(&workspace, &Workspace::subjectChanged);
    workspace.setPace(kInfinity);
    for (Index rows = 30; rows <= 40; ++rows) workspace.load(GeneratorSpec{.rows = rows, .cols = 120, .nonzeros = 4});
    QVERIFY(settles(workspace));
    QCOMPARE(changes.size(), 1);
    QCOMPARE(workspace.subject()->problem.rows(), 40);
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
    QCOMPARE(workspace.subject()->problem.rows(), kSmall.rows);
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

QTEST_GUILESS_MAIN(TestWorkspace)
#include "test_workspace.moc"
