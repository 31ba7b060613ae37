#include "ui/workspace/run_worker.h"

#include <bit>

#include "core/solver/solver.h"
#include "ui/workspace/subject.h"

namespace pdscope {
namespace {

constexpr double kFrameSeconds = 0.012;

void recordOnce(Solver& solver, std::vector<Record>& history) {
  if (history.empty() || history.back().epoch != solver.epoch()) history.push_back(solver.record());
}

Result resultSoFar(const Solver& solver, const Record& newest) {
  Report report = solver.report();
  report.measures = newest.x;
  report.advice = solver.stallAdvice();
  const Iterate& iterate = solver.iterate();
  return {std::move(report), iterate.x, iterate.y, iterate.average};
}

RunState stateOf(const Problem& problem, std::vector<Record> history, Result result) {
  return {.history = std::move(history),
          .report = result.report,
          .signal = signalSamples(problem, result.x),
          .result = std::make_shared<const Result>(std::move(result))};
}

}  // namespace

bool historyKeeps(Index epoch) {
  const auto count = static_cast<std::uint64_t>(epoch);
  return count < 1024 || count % (std::bit_floor(count) / 512) == 0;
}

void solveLive(const Problem& problem, Settings settings, RunControl& control, Job& job, double quietSeconds,
               const std::function<void(RunState, const Settings&)>& show) {
  const Stopwatch clock;
  Solver solver(basisPursuit(problem, settings.model), settings.solver, job.progress());
  std::vector<Record> history;
  double nextFrame = quietSeconds;
  RunControl::Cue cue{.advance = true};
  while (solver.status() == Status::Running) {
    // A record costs a pass over A. Beside the regular ones, only an epoch that the user has paused on gets one.
    const bool pausedHere = !cue.advance && !cue.steps;
    if (historyKeeps(solver.epoch()) || pausedHere) recordOnce(solver, history);
    if (!cue.advance || clock.seconds() >= nextFrame) {
      show(stateOf(problem, history, resultSoFar(solver, history.back())), settings);
      nextFrame = clock.seconds() + kFrameSeconds;
    }
    cue = control.await(job.stopToken());
    if (cue.steps) {
      settings.solver.steps = *cue.steps;
      solver.setSteps(*cue.steps);
    }
    if (cue.advance) solver.step();
  }
  // Whoever stopped the run is waiting, so its last row does without the extra pass that measures the average.
  if (solver.status() != Status::Cancelled) recordOnce(solver, history);
  Result result = solver.result();
  const Report& report = result.report;
  if (history.empty() || history.back().epoch != report.epochs)
    history.push_back({report.epochs, report.seconds, report.sigma});
  history.back().x = report.measures;
  show(stateOf(problem, std::move(history), std::move(result)), settings);
}

}  // namespace pdscope
