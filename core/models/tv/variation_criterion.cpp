#include "core/models/tv/variation_criterion.h"

namespace pdscope {
namespace {

double spreadOf(const std::shared_ptr<const Vector>& samples) {
  return samples ? samples->maxCoeff<Eigen::PropagateNumbers>() - samples->minCoeff<Eigen::PropagateNumbers>() : kNaN;
}

}  // namespace

VariationCriterion::VariationCriterion(TotalVariation::Data data, double lambda, const Model& model,
                                       const SolverOptions& options)
    : FixedPointCriterion(model, options, {data.samples ? spreadOf(data.samples) : 0, 0}),
      data_(std::move(data)),
      lambda_(lambda),
      isPlain_(data_.samples && data_.samples->allFinite()) {}

VariationCriterion::Point VariationCriterion::pointOf(const Iterate& iterate) const {
  const auto x = iterate.x.head(model_.unknowns());
  const Operator& d = data_.differences->a();
  Point point{
      data_.measured ? data_.measured->residual(x) : data_.samples->array().isNaN().select(0, x - *data_.samples),
      d.product(x), 0, kNaN};
  const double variation = lambda_ * point.jumps.lpNorm<1>();
  point.objective = point.misfit.squaredNorm() / 2 + variation;
  if (!isPlain_) return point;
  const Vector y = iterate.y.cwiseMax(-lambda_).cwiseMin(lambda_);
  point.gap = (point.misfit + d.adjointProduct(y)).squaredNorm() / 2 +
              (lambda_ * point.jumps.cwiseAbs() - y.cwiseProduct(point.jumps)).sum();
  return point;
}

Status VariationCriterion::check(Index epoch, const Iterate& iterate, Progress& progress) {
  if (!isPlain_) return FixedPointCriterion::check(epoch, iterate, progress);
  if (!isDue(epoch, iterate)) return Status::Running;
  const Point point = pointOf(iterate);
  const double rounding = 8 * kEpsilon * lambda_ * data_.samples->lpNorm<1>();
  return point.gap <= toleranceWithRoundoff(options_.tolerance, point.objective, rounding) ? Status::Optimal
                                                                                           : Status::Running;
}

Measures VariationCriterion::measure(const Iterate& iterate) const {
  constexpr double kLeastJump = 1e-4;
  const Point point = pointOf(iterate);
  return {.signalError = signalError(model_, iterate.x),
          .feasibilityGap =
              data_.measured ? data_.measured->a().adjointProduct(point.misfit).blueNorm() : point.misfit.blueNorm(),
          .residual = maxAbs(point.misfit),
          .objective = point.objective,
          // This bounds the distance from x to the optimum.
          .stationarity = isPlain_ ? std::sqrt(2 * point.gap) : FixedPointCriterion::measure(iterate).stationarity,
          .nonzeros = static_cast<double>((point.jumps.array().abs() > kLeastJump * maxAbs(point.jumps)).count())};
}

}  // namespace pdscope
