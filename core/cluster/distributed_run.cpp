#include "core/cluster/distributed_run.h"

#include <condition_variable>
#include <thread>

#include "core/base/parallel.h"
#include "core/base/thinning.h"
#include "core/cluster/sliced_problem.h"
#include "core/formats/files.h"

namespace pdscope {
namespace {

void requireSameProblem(const RunFile& saved, const LinearSystem& system, const std::filesystem::path& path) {
  if (saved.b.size() == system.rows() && saved.correlation.size() == system.cols() && saved.b == system.b() &&
      (saved.correlation - system.correlation()).norm() <= 1e-10 * system.columnNorms().norm() * system.b().norm())
    return;
  throw InputError("{}: this checkpoint is of another A or b. Remove it, or name another file", path.string());
}

// Sets where the model starts, and returns the history so far, which only the first rank needs.
std::vector<Record> resume(const Communicator& communicator, const std::filesystem::path& path, Model& model) {
  const LinearSystem& system = *model.system;
  Start start{Vector::Zero(system.cols()), Vector::Zero(system.rows()), 0, Vector::Zero(system.cols())};
  Vector reached = Vector::Zero(2);  // epochs and seconds
  std::vector<Record> records;
  communicator.attemptOnRoot([&] {
    if (!std::filesystem::exists(path)) return;
    Progress progress;
    RunFile saved = RunFile::of(readFile(path, progress), progress);
    requireSameProblem(saved, system, path);
    const Result& result = saved.result;
    start = {result.x, result.y, 0, result.average.size() > 0 ? result.average : result.x};
    reached << static_cast<double>(result.report.epochs), result.report.seconds;
    records = std::move(saved.records);
  });
  communicator.allReduce(reached);
  if (reached[0] == 0) return {};
  for (Vector* part : {&start.x, &start.y, &start.average}) communicator.allReduce(*part);
  start.epoch = static_cast<Index>(reached[0]);
  model.start = [start] { return start; };
  model.setupSeconds += reached[1];
  return records;
}

bool wantsRecord(Persistence::History history, Index epoch) {
  constexpr Index kRecordsPerDoubling = 16;
  return history == Persistence::History::EveryEpoch ||
         (history == Persistence::History::Thinned && survivesThinning(epoch, kRecordsPerDoubling));
}

struct Agreement {
  Status ending;
  bool checkpointIsDue;
};

// Clocks and signals differ from rank to rank, so what any one of them sees holds for all.
Agreement agree(const Communicator& communicator, bool cancelled, bool timeIsUp, bool checkpointIsDue) {
  Vector votes = Eigen::Vector3<bool>(cancelled, timeIsUp, checkpointIsDue).cast<double>();
  communicator.allReduce(votes);
  return {votes[0] > 0 ? Status::Cancelled : votes[1] > 0 ? Status::TimeLimit : Status::Running, votes[2] > 0};
}

// mpirun kills its ranks one second after Ctrl+C, however long an epoch takes. This keeps the newest epoch at hand, and
// saves it without the other ranks' help.
class Rescuer {
 public:
  Rescuer(const Persistence& persistence, const Progress& stop)
      : thread_([this, &persistence, &stop](const std::stop_token& done) { watch(persistence, stop, done); }) {}

  void keep(const RunFile& run, const Model& model, const Solver& solver) {
    const std::scoped_lock lock(mutex_);
    // The history only grows, but for its last row.
    std::vector<Record> records = newest_ ? std::move(newest_->records) : std::vector<Record>();
    records.resize(std::min(records.size() - std::min<std::size_t>(records.size(), 2), run.records.size()));
    records.insert(records.end(), run.records.begin() + std::ssize(records), run.records.end());
    newest_ = {solver.resultSoFar(), run.settings, std::move(records), run.b, run.correlation, run.truth, run.ranks};
    const Vector& x = solver.iterate().x;
    Report& report = newest_->result.report;
    report.status = Status::Cancelled;
    report.measures = {.signalError = signalError(model, x),
                       .residual = maxAbs(solver.iterate().residual),
                       .objective = model.g->value(x),
                       .nonzeros = static_cast<double>(countNonzeros(x))};
    if (newest_->records.empty() || newest_->records.back().epoch != report.epochs)
      newest_->records.push_back({report.epochs, report.seconds, report.sigma, report.measures});
  }

 private:
  void watch(const Persistence& persistence, const Progress& stop, const std::stop_token& done) {
    constexpr int kTicksOfGrace = 10;
    std::condition_variable_any pause;
    std::unique_lock lock(mutex_);
    for (int ticks = 0; ticks < kTicksOfGrace || !newest_; ticks += stop.cancelled() ? 1 : 0) {
      if (pause.wait_for(lock, done, std::chrono::milliseconds(10), [&] { return done.stop_requested(); })) return;
    }
    try {
      if (persistence.rescue) persistence.rescue(*newest_);
      if (Progress writing; !persistence.checkpoint.empty())
        writeArchive(persistence.checkpoint, newest_->arrays(), writing);
    } catch (const std::exception&) {
      // The run's own ending writes the same files, and reports the fault.
    }
  }

  std::mutex mutex_;
  std::optional<RunFile> newest_;
  std::jthread thread_;
};

}  // namespace

RunFile solveDistributed(const Communicator& communicator, const Problem& problem, const Settings& settings,
                         const Persistence& persistence, const Progress& stop,
                         const std::function<void(const Solver&)>& observe) {
  setThreadLimit(1);  // or the ranks would make their products in different orders
  Model model = slicedModel(problem, settings);
  RunFile run{.result = {},
              .settings = settings,
              .b = problem.system->b(),
              .correlation = problem.system->correlation(),
              .truth = problem.truth ? *problem.truth : Vector(),
              .ranks = communicator.size()};
  const bool keepsCheckpoint = !persistence.checkpoint.empty();
  if (keepsCheckpoint) run.records = resume(communicator, persistence.checkpoint, model);
  const double secondsBefore = model.setupSeconds - problem.setupSeconds;

  Progress uninterrupted;
  SolverOptions options = settings.solver;
  const double timeLimit = std::exchange(options.timeLimit, kInfinity);
  Solver solver(model, options, uninterrupted);
  const auto record = [&] {
    if (!run.records.empty() && run.records.back().epoch == solver.epoch()) run.records.pop_back();
    run.records.push_back(solver.record());
  };
  const auto save = [&] {
    communicator.attemptOnRoot([&] { writeArchive(persistence.checkpoint, run.arrays(), uninterrupted); });
  };

  std::optional<Rescuer> rescuer;
  if (communicator.isRoot()) rescuer.emplace(persistence, stop);
  Status ending = Status::Running;
  for (Stopwatch sinceSaving;; solver.step()) {
    observe(solver);
    if (rescuer && solver.status() != Status::Diverged) rescuer->keep(run, model, solver);
    if (solver.status() != Status::Running) break;
    const Agreement agreed = agree(communicator, stop.cancelled(), solver.report().seconds - secondsBefore >= timeLimit,
                                   keepsCheckpoint && sinceSaving.seconds() >= persistence.checkpointSeconds);
    ending = agreed.ending;
    if (ending != Status::Running) break;
    if (agreed.checkpointIsDue || wantsRecord(persistence.history, solver.epoch())) record();
    if (!agreed.checkpointIsDue) continue;
    run.result = solver.resultSoFar();
    save();
    sinceSaving = {};
  }
  record();
  run.result = solver.result();
  rescuer.reset();
  run.records.back().x = run.result.report.measures;
  if (ending != Status::Running) run.result.report.status = ending;
  // The last good checkpoint is worth more than an iterate that has blown up.
  if (keepsCheckpoint && solver.status() != Status::Diverged) save();
  return run;
}

}  // namespace pdscope
