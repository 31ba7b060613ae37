#include "core/algorithms/early_stopping/refit.h"

namespace pdscope {
namespace {

double priceOfNonzero(const LinearSystem& system) { return 2 * std::log(static_cast<double>(system.cols()) + 1); }

struct Fit {
  Vector x;
  Vector residual;
  double score;
  std::unique_ptr<ActiveSet> support;
};

Fit fitOn(const L1System& problem, Indices columns, Vector x) {
  while (true) {
    auto support = ActiveSet::suitedTo(std::ssize(columns), problem.system, problem.work);
    support->add(columns);
    Vector residual = support->fit(x, false);
    if (problem.g.nonnegative() && std::erase_if(columns, [&](Index j) { return x[j] < 0; }) > 0) continue;
    const double score = informationCriterion(problem.system, x, residual);
    return {std::move(x), std::move(residual), score, std::move(support)};
  }
}

// The share of Ax at which a column is worth its price.
double significance(const L1System& problem, const Fit& fit) {
  const Index freedom = std::max<Index>(1, problem.system.rows() - fit.support->size());
  const double noise = fit.residual.norm() / std::sqrt(freedom);
  return std::max(noise * std::sqrt(priceOfNonzero(problem.system)), problem.negligible(fit.x));
}

bool keepIfBetter(Fit& best, Fit other) {
  if (!(other.score < best.score - 1e-6)) return false;
  best = std::move(other);
  return true;
}

// Gains are computed as if the columns were orthogonal, so a batch may be too large: then a third of it is tried.
bool prune(const L1System& problem, Fit& best) {
  const Indices ranked = largestEntries(best.x, problem.system, best.x.size());
  const Index strong =
      std::ssize(largestEntries(best.x, problem.system, best.x.size(), 1.3 * significance(problem, best)));
  for (Index count = std::ssize(ranked) - strong; count > 0; count /= 3) {
    Indices kept(ranked.begin(), ranked.end() - count);
    const auto unpenalised = [&](Index j) { return problem.g.weights()[j] == 0; };
    std::copy_if(ranked.end() - count, ranked.end(), std::back_inserter(kept), unpenalised);
    if (keepIfBetter(best, fitOn(problem, std::move(kept), best.x))) return true;
  }
  return false;
}

bool grow(const L1System& problem, Fit& best) {
  const Index room = std::min(1 + best.support->size() / 10, problem.system.rows() / 2 - best.support->size());
  const Indices wanted =
      highestScores(problem.gains(best.residual, *best.support), room, 0.8 * significance(problem, best));
  for (Index count = std::ssize(wanted); count > 0; count /= 3) {
    Indices columns = best.support->columns();
    columns.insert(columns.end(), wanted.begin(), wanted.begin() + count);
    if (keepIfBetter(best, fitOn(problem, std::move(columns), best.x))) return true;
  }
  return false;
}

}  // namespace

double informationCriterion(const LinearSystem& system, const Vector& x, const Vector& residual) {
  const auto m = static_cast<double>(system.rows());
  const double length = std::max(residual.norm(), 100 * system.roundingOfResidual(x));
  return m * std::log(length * length / m) + priceOfNonzero(system) * static_cast<double>(countNonzeros(x));
}

Vector refit(const L1System& problem, const Vector& x) {
  constexpr int kMostRounds = 30;
  Fit best = fitOn(problem, largestEntries(x, problem.system, x.size()), x);
  for (int round = 0; round < kMostRounds; ++round) {
    const bool pruned = prune(problem, best);
    if (!grow(problem, best) && !pruned) break;
  }
  best.support->fit(best.x);
  if (problem.g.nonnegative()) best.x = best.x.cwiseMax(0);
  return best.score < informationCriterion(problem.system, x, problem.system.residual(x)) ? best.x : x;
}

}  // namespace pdscope
