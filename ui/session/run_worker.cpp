#include "ui/session/run_worker.h"

#include "core/solver/solver.h"

namespace pdscope {
namespace {

constexpr double kFrameSeconds = 0.012;
// A run that follows a drag shows its first points in time for the window's next frame, and then leaves the cores to
// the solver.
constexpr double kDragFirstFrameSeconds = 0.008;
constexpr double kDragFrameSeconds = 0.045;
constexpr Index kDragRecordsPerDoubling = 8;
// Each frame of a signal is as large as the signal, and later epochs change it little.
constexpr Index kSignalFramesPerDoubling = 4;
constexpr Index kLargeProblem = 1'000'000;  // entries of A
constexpr Index kLongVector = 50'000;
// Where a frame is slow to make, as for a large picture, the solver gets this many times its cost before the next.
constexpr double kSolvingPerFrame = 4;

void recordOnce(Solver& solver, std::vector<Record>& history) {
  if (history.empty() || history.back().epoch != solver.epoch()) history.push_back(solver.record());
}

Result resultSoFar(const Solver& solver, const Record& newest) {
  Result result = solver.resultSoFar();
  result.report.measures = newest.x;
  return result;
}

}  // namespace

void solveLive(const RunRequest& order, Job& job, const std::function<void(RunState, const Settings&)>& show) {
  const Stopwatch clock;
  const Problem& problem = order.loaded->problem;
  const bool thinned =
      (order.followsDrag && problem.rows() * problem.cols() >= kLargeProblem) || problem.cols() >= kLongVector;
  const Index perDoubling = thinned ? kDragRecordsPerDoubling : kRecordsPerDoubling;
  Settings settings = order.settings;
  std::vector<Record> history;
  Replay replay = problem.arrays.measurement ? Replay(kSignalFramesPerDoubling) : Replay();
  bool steered = false;
  const auto publish = [&](Result result) {
    RunState state = RunState::of(*order.loaded, settings.model, history, std::move(result), replay);
    state.steered = steered;
    show(std::move(state), settings);
  };

  Turns::Seat seat(*order.turns, job.stopToken());
  seat.take();
  order.control->beginWork();
  const Model model = order.loaded->model(settings);
  const bool hasDualView = order.loaded->hasDualView(settings);
  Solver solver(order.start ? startingFrom(model, *order.start) : model, settings.solver, job.progress());
  double nextFrame = order.followsDrag ? kDragFirstFrameSeconds : 0;
  RunControl::RunCommand command{.advance = true};
  while (solver.status() == Status::Running) {
    // A record costs a pass over A. Beside the regular ones, only an epoch that the user has paused on gets one.
    const bool pausedHere = !command.advance && !command.steps;
    if (survivesThinning(solver.epoch(), perDoubling) || pausedHere) recordOnce(solver, history);
    replay.offer(solver.epoch(), solver.iterate().x.head(problem.cols()), hasDualView ? solver.iterate().y : Vector());
    // Until a run that follows a drag has a line to draw, the curve that it replaces stays.
    if (!command.advance || (clock.seconds() >= nextFrame && (!order.followsDrag || solver.epoch() > 0))) {
      const Stopwatch framing;
      publish(resultSoFar(solver, history.back()));
      nextFrame = clock.seconds() +
                  std::max(order.followsDrag ? kDragFrameSeconds : kFrameSeconds, kSolvingPerFrame * framing.seconds());
    }
    command = order.control->await(job.stopToken(), [&seat] { seat.leave(); });
    seat.take();
    order.control->beginWork();
    if (command.steps) {
      settings.solver.steps = *command.steps;
      solver.setSteps(*command.steps);
      steered = true;
    }
    if (command.advance) solver.step();
  }
  // To stop quickly, a cancelled run skips the pass over A that measures the averaged iterate.
  if (solver.status() != Status::Cancelled) recordOnce(solver, history);
  Result result = solver.result();
  const Report& report = result.report;
  if (history.empty() || history.back().epoch != report.epochs)
    history.push_back(
        {.epoch = report.epochs, .seconds = report.seconds, .sigma = report.sigma, .passes = report.passes});
  history.back().x = report.measures;
  publish(std::move(result));
}

}  // namespace pdscope
