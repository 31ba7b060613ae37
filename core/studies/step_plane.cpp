#include "core/studies/step_plane.h"

#include <mutex>

#include "core/algorithms/methods/method.h"
#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/models/models.h"
#include "core/solver/solver.h"

namespace pdscope {

void StepPlane::run(const Problem& problem, Progress& progress, const std::function<void()>& advanced) {
  forget();
  settings.solver.steps = {};
  settings.solver.runOnEpochs = 0;
  if (!methodEntry(settings.solver.method).isPapers())
    throw InputError("{} sets τ itself; map pda, block or coordinate", nameOf(settings.solver.method));
  const Model model = modelOf(problem, settings);
  const StepScale scale = StepScale::of(model, settings.solver, progress);
  middleSigma = scale.suggestedSigma;
  middleTau = scale.tau({});
  epochLimit = patience > 0 ? std::min(settings.solver.maxEpochs, kMostEpochs) : settings.solver.maxEpochs;
  advanced();

  // From the middle outward, and first along the line, where the quick runs are.
  std::vector<Cell> queue;
  for (Index place = 0; place < solvesPlanned(); ++place) queue.push_back({place % side(), place / side()});
  std::ranges::stable_sort(queue, {}, [this](const Cell& cell) {
    const Index overLine = cell.column + cell.row - 2 * middle();
    return (overLine > 0 ? overLine : -3 * overLine) + std::abs(cell.column - cell.row);
  });
  std::mutex mutex;
  const auto solveCell = [&](Cell cell) {
    SolverOptions options = settingsAt(cell.column, cell.row).solver;
    options.maxEpochs = epochLimit;
    cell.outcome = Outcome::of(solve(model, options, progress).report);
    if (cell.outcome.status == Status::Cancelled) return;
    const std::scoped_lock lock(mutex);
    const auto place = [](const Cell& each) { return std::pair(each.row, each.column); };
    cells.insert(std::ranges::upper_bound(cells, place(cell), {}, place), cell);
    advanced();
  };
  solveCell(queue.front());
  if (patience > 0 && best() != nullptr)
    epochLimit = std::min(epochLimit, std::max<Index>(patience * best()->outcome.epochs, 200));
  parallelFor(std::ssize(queue) - 1, 1, [&](Index i, Index) {
    if (!progress.cancelled()) solveCell(queue[i + 1]);
  });
}

Parameters StepPlane::parameters() {
  Parameters all;
  declare(all, reach,
          {.key = "reach",
           .flag = "--reach N",
           .name = "the reach",
           .help = "How many doublings of σ and τ to each side of the suggested steps.",
           .caption = "Doublings",
           .least = 1,
           .most = 10});
  declare(all, patience,
          {.key = "patience",
           .flag = "--patience N",
           .name = "the patience",
           .help = "Give a run up after this many times the epochs of the suggested steps. With 0, only the epoch "
                   "limit ends it.",
           .caption = "Patience",
           .least = 0,
           .most = 1e6});
  return all;
}

void StepPlane::validate() const {
  Study::validate();
  for (const Cell& cell : cells) {
    if (cell.column >= side() || cell.row >= side()) throw InputError("a cell lies outside the plane of steps");
  }
  if (!std::isnormal(middleSigma * middleTau) || middleSigma < 0 || middleTau < 0)
    throw InputError("the plane of steps has no σ or τ");
}

Settings StepPlane::settingsAt(Index column, Index row) const {
  Settings adopted = settings;
  adopted.solver.steps = {.sigma = sigmaAt(static_cast<double>(column)), .factor = conditionAt(column, row)};
  return adopted;
}

const StepPlane::Cell* StepPlane::best() const {
  const Cell* best = nullptr;
  for (const Cell& cell : cells) {
    if (isSolved(cell.outcome.status) && (best == nullptr || cell.outcome.epochs < best->outcome.epochs)) best = &cell;
  }
  return best;
}

Array StepPlane::table() const {
  return tableWith("steps", {"sigma", "tau", "step_factor", "solved", "diverged", "epochs", "signal_error"},
                   solvesDone(), [this](Index i) {
                     const auto& [column, row, outcome] = cells[i];
                     return std::tuple(sigmaAt(static_cast<double>(column)), tauAt(static_cast<double>(row)),
                                       conditionAt(column, row), isSolved(outcome.status),
                                       outcome.status == Status::Diverged, outcome.epochs, outcome.signalError);
                   });
}

}  // namespace pdscope
