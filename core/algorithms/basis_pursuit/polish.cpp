#include "core/algorithms/basis_pursuit/polish.h"

namespace pdscope {
namespace {

constexpr int kMostPolishRounds = 30;

// Any m columns fit b, so a fit by nearly that many says nothing; unless they are all the columns there are.
Index mostColumns(const LinearSystem& system) { return std::min(system.cols(), system.rows() * 3 / 4); }

Index startingColumns(const LinearSystem& system, const Vector& x) {
  return std::min(countNonzeros(x), system.cols() <= system.rows() * 3 / 4 ? system.cols() : system.rows() / 6 + 1);
}

std::optional<Vector> fitExactly(const L1System& problem, Vector x) {
  const LinearSystem& system = problem.system;
  const Index start = startingColumns(system, x);
  const auto support = ActiveSet::suitedTo(start + start / 2, system, problem.work);
  support->add(largestEntries(x, system, start));
  double before = kInfinity;
  for (int round = 0; round < kMostPolishRounds; ++round) {
    const Vector residual = support->fit(x, false);
    const double left = residual.norm();
    if (left <= problem.negligibleIfSparse(x)) return x;
    if (!(left < 0.8 * before)) break;
    before = left;
    const Vector gains = problem.gains(residual, *support);
    // A wrong column costs little, and a further round costs a pass over A.
    const Index many = std::max(std::clamp<Index>(system.rows() / 20, 16, 48), support->size() / 6);
    const Index room = std::min(mostColumns(system) - support->size(), many);
    const Indices best = highestScores(gains, room, 0.2 * gains.maxCoeff());
    if (best.empty()) break;
    support->add(best);
  }
  return std::nullopt;
}

// One pass of the relaxation method of Agmon and Motzkin: y is pushed back over each bound that it has crossed, and
// on by nearly as much again, which ends in finitely many steps where the bounds leave some room. A transform pays
// for all columns at once, so its bounds are added up into one. Returns whether any was crossed.
bool relax(const L1System& problem, IndexSpan columns, Vector& y) {
  constexpr double kInside = 0.98;
  constexpr double kOvershoot = 1.8;
  const Operator& a = problem.system.a();
  const std::size_t together = a.isTransform() ? columns.size() : 1;
  bool crossed = false;
  for (; !columns.empty(); columns = columns.subspan(together)) {
    const IndexSpan some = columns.first(together);
    problem.work.spend(1.5 * costOfColumns(problem.system, 1));
    Vector push = a.adjointAt(some, y);
    double overshoot = 1;  // a weight of zero leaves no room
    for (Index i = 0; i < push.size(); ++i) {
      const double weight = problem.g.weights()[some[i]];
      const double correlation = problem.g.correlation(push[i]);
      crossed = crossed || correlation > weight;
      push[i] = -std::copysign(std::max(correlation - kInside * weight, 0.0), push[i]);
      if (weight > 0) overshoot = kOvershoot;
    }
    if (push.isZero(0)) continue;
    if (a.isTransform()) {
      Vector direction = Vector::Zero(y.size());
      a.addProductAt(some, push, direction);
      y += overshoot * push.squaredNorm() / direction.squaredNorm() * direction;
    } else {
      a.addProduct({some[0], 1}, overshoot / std::pow(problem.system.columnNorms()[some[0]], 2) * push, y);
    }
  }
  return crossed;
}

std::optional<Vector> findMultiplier(const L1System& problem, ActiveSet& support, const Vector& x, Vector y) {
  const Vector& weights = problem.g.weights();
  const double slope = problem.g.slope(x);
  const Vector targets = -weights.cwiseProduct(x.cwiseSign())(support.columns());
  const auto project = [&](double accuracy) {
    const Vector miss = support.adjoint(y) - targets;
    y -= support.product(support.solve(miss, accuracy));
    return maxAbs(miss) / slope;
  };
  project(0.1);
  double before = kInfinity;
  for (int round = 0; round < kMostPolishRounds; ++round) {
    const Vector gradient = problem.gradient(y);
    const Vector violations = problem.violations(support, gradient, x, y);
    if (violations.isZero(0)) {
      const double miss = maxAbs(support.adjoint(y) - targets) / slope;
      if (miss <= std::max(0.01 * problem.tolerance, 1e-14)) return y;
      project(std::max(1e-3 * problem.tolerance / miss, 1e-12));
      continue;
    }
    if (round % 4 == 0 && violations.norm() > 0.7 * std::exchange(before, violations.norm())) break;
    Indices close;
    for (Index j = 0; j < x.size(); ++j) {
      const bool isClose = problem.g.correlation(gradient[j]) > 0.8 * weights[j] && problem.system.columnNorms()[j] > 0;
      if (isClose && !support.contains(j)) close.push_back(j);
    }
    for (int sweep = 0; sweep < 3 && relax(problem, close, y); ++sweep) project(0.1);
    project(0.1);
  }
  return std::nullopt;
}

// Near the edge of recovery the bounds leave so little room that relaxation crawls. The y nearest to the given one is
// then found by an active-set method, which takes in and lets go of many bounds at a time. Any y within the bounds will
// do, so it ends at the first.
std::optional<Vector> projectOnBounds(const L1System& problem, IndexSpan needed, const Vector& x, const Vector& given) {
  const LinearSystem& system = problem.system;
  if (system.a().isTransform() || system.rows() > FactoredActiveSet::kMaxSize) return std::nullopt;
  FactoredActiveSet held(system, problem.work);
  held.add(needed);
  const Index fixed = held.size();
  if (fixed < std::ssize(needed)) return std::nullopt;
  Vector signs = x.cwiseSign();
  const auto pushFrom = [&](const Vector& y) {
    return held.solve(held.adjoint(y) + problem.g.weights().cwiseProduct(signs)(held.columns()), 0);
  };
  Index fewest = system.cols();
  for (int round = 0, setbacks = 0; round < 2 * kMostPolishRounds && setbacks < 3; ++round) {
    Vector push = pushFrom(given);
    // A bound that would have to pull y toward itself is let go.
    for (Index before = 0; std::exchange(before, held.size()) != held.size();) {
      for (Index k = held.size() - 1; k >= fixed; --k) {
        if (push[k] * signs[held.columns()[k]] > 0) held.remove(k);
      }
      if (held.size() != before) push = pushFrom(given);
    }
    Vector y = given - held.product(push);
    y -= held.product(pushFrom(y));
    const Vector gradient = problem.gradient(y);
    const Vector violations = problem.violations(held, gradient, x, y);
    if (violations.isZero(0)) return y;
    // Where there is no such y, the broken bounds grow in number, until those held are nearly as many as the rows.
    setbacks = countNonzeros(violations) < fewest ? 0 : setbacks + 1;
    fewest = std::min(fewest, countNonzeros(violations));
    const Index room = (system.rows() - held.size()) / 3;
    if (room <= system.rows() / 300) break;
    const Indices entering = highestScores(violations, room);
    signs(entering) = -gradient(entering).cwiseSign();
    held.add(entering);
  }
  return std::nullopt;
}

}  // namespace

double costOfPolish(const LinearSystem& system, const Vector& x) {
  if (countNonzeros(x) > 2 * system.rows() || mostColumns(system) == 0) return kInfinity;
  return ActiveSet::costOfFit(startingColumns(system, x), system) + costOfRoughPass(system);
}

std::optional<Candidate> polish(const L1System& problem, const Vector& x, const Vector& y, bool& mayProject) {
  std::optional<Vector> fit = fitExactly(problem, x);
  if (!fit) return std::nullopt;
  const LinearSystem& system = problem.system;
  const Indices needed = largestEntries(*fit, system, system.cols(), problem.negligibleIfSparse(*fit));
  const auto support = ActiveSet::suitedTo(std::ssize(needed), system, problem.work);
  support->add(needed);
  support->fit(*fit);
  if (problem.g.nonnegative() && fit->minCoeff() < 0) return std::nullopt;
  std::optional<Vector> multiplier = findMultiplier(problem, *support, *fit, y);
  if (!multiplier && std::exchange(mayProject, false)) multiplier = projectOnBounds(problem, needed, *fit, y);
  if (!multiplier) return std::nullopt;
  return Candidate{std::move(*fit), std::move(*multiplier)};
}

}  // namespace pdscope
