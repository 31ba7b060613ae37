#include "core/algorithms/basis_pursuit/active_set_alm.h"

namespace pdscope {

ActiveSetAlm::ActiveSetAlm(const L1System& problem, const Vector& x, const Vector& y)
    : problem_(problem), support_(problem.system, problem.work), signs_(x.cwiseSign()) {
  const LinearSystem& system = problem.system;
  support_.add(largestEntries(x, system, system.cols()));
  point_.x.setZero(x.size());
  point_.x(support_.columns()) = x(support_.columns());

  const double unit = std::max(y.norm(), problem.g.slope(x) / system.columnNorms().maxCoeff()) / system.b().norm();
  penalty_ = kConstants.firstPenalty * unit;
  greatestPenalty_ = kConstants.lastPenalty * unit;
  point_.y = y + penalty_ * system.residual(point_.x);
}

double ActiveSetAlm::costOfPivot(const LinearSystem& system, Index size) {
  return 4 * costOfColumns(system, size) + 3.0 * static_cast<double>(size * size) + costOfRoughPass(system) / 4;
}

ActiveSetAlm::State ActiveSetAlm::advance(double work) {
  const double end = problem_.work.spent() + work;
  State state = std::exchange(hasProposal_, false) ? raisePenalty() : State::Running;
  while (state == State::Running && problem_.work.spent() < end) state = step();
  return state;
}

ActiveSetAlm::State ActiveSetAlm::step() {
  const Index most = 1000 + 50 * std::min(problem_.system.rows(), problem_.system.cols());
  if (pivots_ > most || support_.size() >= FactoredActiveSet::kMaxSize || !point_.y.allFinite()) return State::Stuck;
  if (!isMinimal_) {
    minimiseOnSupport();
    return State::Running;
  }
  const std::optional<Index> entering = price();
  if (!entering) return testOptimality();
  return enter(*entering) ? State::Running : State::Stuck;
}

ActiveSetAlm::Stop ActiveSetAlm::firstZero(const Vector& direction, double longest) const {
  return support_.longestStep(point_.x, direction, longest,
                              [this](Index j) { return problem_.isFree(j) ? 0 : signs_[j]; });
}

// y follows by increments: computing it from Ax − b would multiply that difference's rounding by ρ.
void ActiveSetAlm::move(const Vector& direction, const Stop& stop) {
  point_.y += penalty_ * stop.length * support_.product(direction);
  support_.take(stop, direction, point_.x);
  if (stop.position >= 0) ++pivots_;
}

void ActiveSetAlm::minimiseOnSupport() {
  const Indices& columns = support_.columns();
  const Vector slopes = support_.adjoint(point_.y) + problem_.g.weights()(columns).cwiseProduct(signs_(columns));
  const Vector direction = -support_.solve(slopes) / penalty_;
  const Stop stop = firstZero(direction, 1);
  move(direction, stop);
  isMinimal_ = stop.position < 0;
}

// Looks among the worst columns of the last full pass, for as long as they stay nearly as bad.
std::optional<Index> ActiveSetAlm::price() {
  const LinearSystem& system = problem_.system;
  const auto chosen = [this](Index j, double gradient) {
    signs_[j] = gradient > 0 ? -1 : 1;
    return j;
  };
  std::erase_if(shortlist_, [this](Index j) { return support_.contains(j); });
  if (!shortlist_.empty() && !system.a().isTransform()) {
    problem_.work.spend(costOfColumns(system, std::ssize(shortlist_)));
    const Vector gradient = system.a().adjointAt(shortlist_, point_.y);
    Index best = 0;
    if (problem_.violations(shortlist_, gradient, point_.x, point_.y).maxCoeff(&best) > worthPricing_) {
      return chosen(shortlist_[best], gradient[best]);
    }
  }
  const Vector gradient = problem_.gradient(point_.y);
  const Vector violations = problem_.violations(support_, gradient, point_.x, point_.y);
  shortlist_ = highestScores(violations, 16 + support_.size() / 4);
  if (shortlist_.empty()) return std::nullopt;
  worthPricing_ = kConstants.partialPricing * violations[shortlist_[0]];
  return chosen(shortlist_[0], gradient[shortlist_[0]]);
}

bool ActiveSetAlm::enter(Index j) {
  isMinimal_ = false;
  ++pivots_;
  // While Aⱼ depends on the support, trading it for them leaves Ax as it is, until one of them reaches zero.
  while (const std::optional<Vector> combination = support_.addOrExpress(j)) {
    Vector direction = -signs_[j] * *combination;
    // An entry that is only rounding must not be the one to leave: the rest would still span Aⱼ.
    const Vector shares = direction.cwiseAbs().cwiseProduct(problem_.system.columnNorms()(support_.columns()));
    const Stop stop = firstZero((shares.array() > 1e-9 * shares.maxCoeff()).select(direction, 0), kInfinity);
    if (stop.position < 0) return false;
    move(direction, stop);
    point_.x[j] += signs_[j] * stop.length;
    point_.y += penalty_ * signs_[j] * stop.length * problem_.system.a().column(j);
  }
  return true;
}

// y is now a multiplier for any point on this support with these signs: see whether the best fit is such a point.
ActiveSetAlm::State ActiveSetAlm::testOptimality() {
  const LinearSystem& system = problem_.system;
  Vector x = point_.x;
  Vector residual = support_.fit(x);
  const double negligible = problem_.negligible(x);
  Indices needed = largestEntries(x, system, x.size(), negligible);
  if (std::ranges::any_of(needed, [&](Index j) { return x[j] * signs_[j] < 0 && !problem_.isFree(j); })) {
    return raisePenalty();
  }
  State state = State::Optimum;
  Vector y = point_.y;
  if (const double left = residual.norm();
      left > (support_.size() < system.rows() ? problem_.negligibleIfSparse(x) : negligible)) {
    problem_.work.spend(system.a().passCost());
    const Vector correlation = system.a().adjointProduct(residual);
    const double noise = (1e-9 + system.precision().a) * left + system.roundingOfResidual(x);
    for (Index j = 0; j < x.size(); ++j) {
      if (std::abs(correlation[j]) <= noise * system.columnNorms()[j] || support_.contains(j)) continue;
      if (problem_.g.correlation(correlation[j]) > 0) return raisePenalty();
      state = State::Infeasible;
    }
    // No column reaches this residual, so y has grown along it to no purpose.
    y -= residual.dot(y) / (left * left) * residual;
  }
  if (std::ssize(needed) < support_.size()) {
    FactoredActiveSet trimmed(system, problem_.work);
    trimmed.add(needed);
    if (trimmed.size() == std::ssize(needed)) {
      trimmed.fit(x);
    } else {
      x = (x.cwiseAbs().cwiseProduct(system.columnNorms()).array() > negligible).select(x, 0);
    }
  }
  if (problem_.g.nonnegative()) x = x.cwiseMax(0);
  for (int refinement = 0; refinement < 2 && state == State::Optimum; ++refinement) {
    const Indices& columns = support_.columns();
    y -= support_.product(
        support_.solve(support_.adjoint(y) + problem_.g.weights()(columns).cwiseProduct(signs_(columns))));
  }
  proposal_ = {std::move(x), std::move(y)};
  hasProposal_ = true;
  return state;
}

ActiveSetAlm::State ActiveSetAlm::raisePenalty() {
  penalty_ *= kConstants.penaltyGrowth;
  if (penalty_ > greatestPenalty_) return State::Stuck;
  point_.y += penalty_ * problem_.system.residual(point_.x);
  isMinimal_ = false;
  return State::Running;
}

}  // namespace pdscope
