#include "core/solver/termination/kkt_criterion.h"

namespace pdscope {
namespace {

double sizeOf(const ConstView& values, bool inTheMean) {
  return inTheMean ? values.norm() / std::sqrt(values.size()) : maxAbs(values);
}

bool isStationary(const Model& model, const Vector& x, const Vector& y, const ConstView& gradient, double tolerance) {
  const Vector distances = model.g->stationarity(x, gradient);
  const double slope = model.g->slope(x);
  if (model.toleratesInTheMean) return sizeOf(distances, true) <= tolerance * slope;
  const double rounding = 8 * kEpsilon * y.norm();
  for (Index j = 0; j < x.size(); ++j) {
    if (!(distances[j] <= toleranceWithRoundoff(tolerance, slope, rounding * model.system->columnNorms()[j])))
      return false;
  }
  return true;
}

bool isFeasible(const Model& model, const Vector& x, const Vector& y, const Vector& residual, double tolerance) {
  const double rounding = 4 * model.system->roundingOfResidual(x);
  const bool inTheMean = model.toleratesInTheMean;
  if (!(sizeOf(residual, inTheMean) <=
        toleranceWithRoundoff(tolerance, sizeOf(model.system->b(), inTheMean), rounding)))
    return false;
  // Where A is ill-conditioned, a small residual can still hide a large change of the objective: yᵀr is that change.
  return std::abs(y.dot(residual)) <=
         toleranceWithRoundoff(tolerance, model.g->slope(x) * x.lpNorm<1>(), rounding * y.norm());
}

}  // namespace

Status statusOfResidual(const LinearSystem& system, const Prox& g, const ConstView& x, const Vector& residual,
                        const ConstView& correlation, double tolerance) {
  const double rounding = 8 * system.roundingOfResidual(x);
  const double length = residual.norm();
  if (!(length > 1e3 * rounding)) return Status::Running;
  const double negligible = std::min(tolerance, 1e-8) * length + rounding;
  Status status = Status::LeastSquares;
  for (Index j = 0; j < x.size(); ++j) {
    if (std::abs(correlation[j]) <= negligible * system.columnNorms()[j]) continue;
    if (!g.holdsBack(x[j], correlation[j])) return Status::Running;
    status = Status::Infeasible;
  }
  return status;
}

KktCheck checkOptimality(const Model& model, const Vector& x, const Vector& y, const SolverOptions& options) {
  const Vector residual = model.system->residual(x);
  Matrix ys(y.size(), 2);
  ys << residual, y;
  const Matrix products = model.system->a().adjointOfMany(ys);
  const Measures measures = measuresFrom(model, x, residual, products.col(0), products.col(1));

  const double tolerance = options.tolerance;
  const bool feasible =
      options.paperStop ? measures.residual <= kPaperTolerance : isFeasible(model, x, y, residual, tolerance);
  const bool stationary = options.paperStop ? measures.stationarity <= kPaperTolerance
                                            : isStationary(model, x, y, products.col(1), tolerance);
  const Status status =
      feasible ? Status::Optimal : statusOfResidual(*model.system, *model.g, x, residual, products.col(0), tolerance);
  return {stationary || status == Status::Infeasible ? status : Status::Running, measures};
}

KktCriterion::KktCriterion(const Model& model, const SolverOptions& options)
    : TerminationCriterion(model, options),
      sizeOfB_(sizeOf(model.system->b(), model.toleratesInTheMean)),
      smallResidual_(options.paperStop ? kPaperTolerance : std::max(options.tolerance, 1e-12) * sizeOfB_),
      lastResidual_(-model.system->b()) {}

bool KktCriterion::deservesCheck(Index epoch, const Iterate& iterate) {
  const double size = sizeOf(iterate.residual, model_.toleratesInTheMean);
  const double change = maxAbs(iterate.residual - lastResidual_);
  lastResidual_ = iterate.residual;
  const bool still = change <= 1e-7 * sizeOfB_ && change <= 1e-5 * size;
  if (!(size <= smallResidual_ || still) || epoch < nextLook_) return false;
  // Checks that keep failing come ever more seldom, so that they stay a small part of the work.
  nextLook_ = epoch + 1 + std::min(++checks_ / 8, epoch / 20);
  return true;
}

Status KktCriterion::check(Index epoch, const Iterate& iterate, Progress& /*progress*/) {
  // An exact fit to noisy data is no answer, so early stopping has the only say.
  const bool promising = deservesCheck(epoch, iterate) && !options_.earlyStop;
  if (!promising && iterate.proposal == Iterate::Proposal::None) return Status::Running;
  const KktCheck checked = checkOptimality(model_, iterate.x, iterate.y, options_);
  if (checked.status != Status::Running) ofAnswer_ = checked.measures;
  return checked.status;
}

Measures KktCriterion::measure(const Iterate& iterate) const {
  return ofAnswer_ ? *ofAnswer_ : checkOptimality(model_, iterate.x, iterate.y, options_).measures;
}

}  // namespace pdscope
