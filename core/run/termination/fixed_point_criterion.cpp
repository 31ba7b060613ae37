#include "core/run/termination/fixed_point_criterion.h"

namespace pdscope {

// y itself may have grown where Aᵀ does not see it, so the dual size is that of Aᵀy.
FixedPointCriterion::Step FixedPointCriterion::stepFrom(const Iterate& iterate) const {
  constexpr double kLeastShare = 1e-6;
  const Vector gradient = model_.system->a().adjointProduct(iterate.y);
  const double primal = known_.x > 0 ? known_.x : std::max(maxAbs(iterate.x), kLeastShare * largest_.x);
  const double dual =
      known_.gradient > 0 ? known_.gradient : std::max(maxAbs(gradient), kLeastShare * largest_.gradient);
  const double length = primal > 0 && dual > 0 ? primal / dual : 1;
  Vector moved = iterate.x - length * gradient;
  model_.g->apply(model_.system->a().all(), length, moved);
  return {{primal, dual}, length, maxAbs(moved - iterate.x)};
}

Status FixedPointCriterion::check(Index epoch, const Iterate& iterate, Progress& /*progress*/) {
  if (!isDue(epoch, iterate)) return Status::Running;
  const Step step = stepFrom(iterate);
  largest_ = {std::max(largest_.x, step.sizes.x), std::max(largest_.gradient, step.sizes.gradient)};
  const double tolerance =
      known_.x == 0 ? tightenedTolerance(options_.tolerance, iterate.x.head(model_.unknowns())) : options_.tolerance;
  const double allowed = toleranceWithRoundoff(tolerance, step.sizes.x, 16 * kEpsilon * maxAbs(iterate.x), 1e-3);
  return step.move <= allowed && maxAbs(model_.system->residual(iterate.x)) <= longestColumn_ * allowed
             ? Status::Optimal
             : Status::Running;
}

Measures FixedPointCriterion::measure(const Iterate& iterate) const {
  const Vector residual = model_.system->residual(iterate.x);
  const Step step = stepFrom(iterate);
  return {.signalError = signalError(model_, iterate.x),
          .feasibilityGap = model_.system->a().adjointProduct(residual).blueNorm(),
          .residual = maxAbs(residual),
          .objective = model_.g->value(iterate.x),
          .stationarity = step.move / step.length,
          .nonzeros = static_cast<double>(countNonzeros(iterate.x.head(model_.unknowns())))};
}

}  // namespace pdscope
