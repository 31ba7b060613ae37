#include "core/solver/termination/fixed_point_criterion.h"

namespace pdscope {

FixedPointCriterion::Step FixedPointCriterion::stepFrom(const Iterate& iterate) const {
  constexpr double kLeastShare = 1e-6;
  const double primal = sizeOfX_ > 0 ? sizeOfX_ : std::max(maxAbs(iterate.x), kLeastShare * largestX_);
  const double dual = longestColumn_ * std::max(maxAbs(iterate.y), kLeastShare * largestY_);
  const double length = primal > 0 && dual > 0 ? primal / dual : 1;
  Vector moved = iterate.x - length * model_.system->a().adjointProduct(iterate.y);
  model_.g->apply(model_.system->a().all(), length, moved);
  return {primal, length, maxAbs(moved - iterate.x)};
}

Status FixedPointCriterion::check(Index epoch, const Iterate& iterate, Progress& /*progress*/) {
  if (!isDue(epoch, iterate)) return Status::Running;
  largestX_ = std::max(largestX_, maxAbs(iterate.x));
  largestY_ = std::max(largestY_, maxAbs(iterate.y));
  const Step step = stepFrom(iterate);
  const double allowed = toleranceWithRoundoff(options_.tolerance, step.sizeOfX, 16 * kEpsilon * maxAbs(iterate.x));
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
