#include "core/studies/phase_transition.h"

#include <bit>
#include <mutex>
#include <numbers>

#include "core/algorithms/basis_pursuit/active_set_pursuit.h"
#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/models/models.h"
#include "core/solver/solver.h"

namespace pdscope {
namespace {

// The root of a function that rises through zero between the two ends.
template <class Function>
double bisected(double low, double high, Function function) {
  for (int step = 0; step < 50; ++step) (function((low + high) / 2) < 0 ? low : high) = (low + high) / 2;
  return (low + high) / 2;
}

// m/n at the edge for k/n = ε: the least over t of ε(1 + t²) + c(1 − ε)[(1 + t²)erfc(t/√2) − t√(2/π)exp(−t²/2)].
double statisticalDimension(double epsilon, double c) {
  const auto tail = [](double t) { return std::erfc(t / std::numbers::sqrt2); };
  const auto density = [](double t) { return std::sqrt(2 / std::numbers::pi) * std::exp(-t * t / 2); };
  const double t =
      bisected(0, 40, [&](double at) { return epsilon * at + c * (1 - epsilon) * (at * tail(at) - density(at)); });
  return epsilon * (1 + t * t) + c * (1 - epsilon) * ((1 + t * t) * tail(t) - t * density(t));
}

}  // namespace

double predictedEdge(double delta, bool nonnegative) {
  return bisected(0, 1, [&](double rho) { return statisticalDimension(rho * delta, nonnegative ? 0.5 : 1) - delta; });
}

bool recovers(const GeneratorSpec& spec, Progress& progress) {
  constexpr double kRecoveredError = 1e-4;
  const Problem problem = Problem::of(generate(spec, progress), progress);
  // From about the edge on, Auto would end by pivoting anyway, and a small problem gains nothing from its first epochs.
  constexpr Index kMostRowsForPivoting = 400;
  const auto share = [&](Index count) { return static_cast<double>(count) / static_cast<double>(spec.cols); };
  const bool isHard =
      statisticalDimension(share(spec.nonzeros.value_or(0)), spec.nonnegative ? 0.5 : 1) > 0.96 * share(spec.rows);
  SolverOptions options{.tolerance = 1e-6};
  if (isHard && spec.rows <= kMostRowsForPivoting) options.algorithm = kActiveSetName;
  const Result result = solve(basisPursuit(problem, {.nonnegative = spec.nonnegative}), options, progress);
  progress.checkpoint();
  return result.report.measures.signalError < kRecoveredError;
}

GeneratorSpec PhaseTransition::problemAt(Index column, Index row, Index trial) const {
  const Index rows = std::max<Index>(std::llround(ratioAt(column) * static_cast<double>(cols)), 1);
  return {.kind = ensemble == Ensemble::Dct ? ProblemKind::Dct : ProblemKind::Gaussian,
          .rows = rows,
          .cols = cols,
          .nonzeros = std::max<Index>(std::llround(ratioAt(row) * static_cast<double>(rows)), 1),
          .seed = ((seed * trials + trial) * grid + row) * grid + column,
          .nonnegative = nonnegative,
          .scattered = ensemble == Ensemble::Dct};
}

// Those with trials left that have both outcomes within two rows and one column.
Indices PhaseTransition::cellsNearEdge() const {
  Indices cells;
  for (Index cell = 0; cell < grid * grid; ++cell) {
    Index successes = 0;
    Index all = 0;
    for (Index row = std::max<Index>(cell / grid - 2, 0); row < std::min(cell / grid + 3, grid); ++row) {
      for (Index column = std::max<Index>(cell % grid - 1, 0); column < std::min(cell % grid + 2, grid); ++column) {
        successes += recovered[row * grid + column];
        all += tried[row * grid + column];
      }
    }
    if (successes > 0 && successes < all && tried[cell] < trials) cells.push_back(cell);
  }
  return cells;
}

void PhaseTransition::run(const Problem& /*problem*/, Progress& progress, const std::function<void()>& advanced) {
  forget();
  validate();
  tried.resize(grid * grid);
  recovered.resize(grid * grid);
  planned = grid * grid;
  advanced();

  // The places whose numbers end in the most zero bits make the coarsest grid.
  Indices round(grid * grid);
  std::iota(round.begin(), round.end(), 0);
  std::ranges::stable_sort(round, std::greater(), [this](Index cell) {
    return std::countr_zero(static_cast<std::uint64_t>(cell / grid | cell % grid));
  });
  std::mutex mutex;
  const auto tryCell = [&](Index i, Index) {
    const Index cell = round[i];
    const bool success = recovers(problemAt(cell % grid, cell / grid, tried[cell]), progress);
    const std::scoped_lock lock(mutex);
    ++tried[cell];
    recovered[cell] += success ? 1 : 0;
    advanced();
  };
  try {
    while (!round.empty()) {
      parallelFor(std::ssize(round), 1, tryCell);
      round = cellsNearEdge();
      planned = solvesDone();
      for (const Index cell : round) planned += trials - tried[cell];
    }
    advanced();
  } catch (const Interrupted&) {
    return;  // the trials so far are the result
  }
}

Parameters PhaseTransition::parameters() {
  Parameters all;
  declare(all, ensemble,
          {.key = "matrix",
           .flag = "--matrix",
           .name = "the matrix",
           .help = "Gaussian entries, or random rows of the DCT."});
  declare(all, nonnegative,
          {.key = "nonnegative",
           .flag = "--nonnegative",
           .name = "Non-negative signals",
           .help = "The signals are never negative, and the solver is told so.",
           .caption = "x ≥ 0"});
  declare(all, cols,
          {.key = "cols",
           .flag = "--cols N",
           .name = "the length of the signals",
           .help = "The number of unknowns, n. The edge grows sharper with it, and each trial slower.",
           .caption = "n",
           .least = 10,
           .most = 20'000});
  declare(all, grid,
          {.key = "grid",
           .flag = "--grid G",
           .name = "the grid",
           .help = "The cells along each axis.",
           .caption = "Grid",
           .least = 2,
           .most = 200});
  declare(all, trials,
          {.key = "trials",
           .flag = "--trials T",
           .name = "the number of trials",
           .help = "For each cell near the edge. A cell far from it gets one.",
           .caption = "Trials",
           .least = 1,
           .most = 10'000});
  declare(all, seed,
          {.key = "seed", .flag = "--seed S", .name = "the seed", .help = "The same seed gives the same map."});
  return all;
}

void PhaseTransition::validate() const {
  Study::validate();
  if (recovered.size() != tried.size() || (!tried.empty() && std::ssize(tried) != grid * grid) ||
      !std::ranges::equal(recovered, tried,
                          [this](Index successes, Index all) { return successes <= all && all <= trials; }))
    throw InputError("the trials do not fit the grid");
}

double PhaseTransition::successAt(Index column, Index row) const {
  const Index cell = row * grid + column;
  return tried.empty() || tried[cell] == 0 ? kNaN
                                           : static_cast<double>(recovered[cell]) / static_cast<double>(tried[cell]);
}

double PhaseTransition::measuredEdge(Index column) const {
  return Vector::NullaryExpr(grid, [&](Index row) { return successAt(column, row); }).mean();
}

Array PhaseTransition::table() const {
  return tableWith("phase", {"delta", "rho", "rows", "nonzeros", "trials", "success"}, std::ssize(tried),
                   [this](Index cell) {
                     const GeneratorSpec spec = problemAt(cell % grid, cell / grid);
                     return std::tuple(ratioAt(cell % grid), ratioAt(cell / grid), spec.rows, spec.nonzeros.value_or(0),
                                       tried[cell], successAt(cell % grid, cell / grid));
                   });
}

std::vector<Array> PhaseTransition::arraysFor(Capacity capacity, const Problem& /*problem*/) const {
  if (capacity != Capacity::Archive || tried.empty()) return {table()};
  const Vector ratios = Vector::NullaryExpr(grid, [this](Index place) { return ratioAt(place); });
  return {
      Array::ofVector("delta", ratios), Array::ofVector("rho", ratios),
      Array::ofMatrix("success", Matrix::NullaryExpr(
                                     grid, grid, [this](Index row, Index column) { return successAt(column, row); })),
      Array::ofMatrix("trials", Matrix::NullaryExpr(grid, grid,
                                                    [this](Index row, Index column) {
                                                      return static_cast<double>(tried[row * grid + column]);
                                                    })),
      Array::ofVector("theory", ratios.unaryExpr([this](double delta) { return predictedEdge(delta, nonnegative); }))};
}

}  // namespace pdscope
