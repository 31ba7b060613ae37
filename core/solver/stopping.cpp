#include "core/solver/stopping.h"

namespace pdscope {
namespace {

constexpr double kPaperTolerance = 1e-6;
// Rounding excuses a miss of the tolerance, but never one above this.
constexpr double kMostExcused = 1e-5;

double allowance(double tolerance, double unit, double rounding) {
  return tolerance * unit + std::min(rounding, kMostExcused * unit);
}

double sizeOf(const ConstView& values, bool inTheMean) {
  return inTheMean ? values.norm() / std::sqrt(values.size()) : maxAbs(values);
}

bool isStationary(const Model& model, const Vector& x, const Vector& y, const ConstView& gradient, double tolerance) {
  const Vector distances = model.g->stationarity(x, gradient);
  const double slope = model.g->slope(x);
  if (model.toleratesInTheMean) return sizeOf(distances, true) <= tolerance * slope;
  const double rounding = 8 * kEpsilon * y.norm();
  for (Index j = 0; j < x.size(); ++j) {
    if (!(distances[j] <= allowance(tolerance, slope, rounding * model.system->columnNorms()[j]))) return false;
  }
  return true;
}

bool isFeasible(const Model& model, const Vector& x, const Vector& y, const Vector& residual, double tolerance) {
  const double rounding = 4 * model.system->roundingOfResidual(x);
  const bool inTheMean = model.toleratesInTheMean;
  if (!(sizeOf(residual, inTheMean) <= allowance(tolerance, sizeOf(model.system->b(), inTheMean), rounding)))
    return false;
  // Where A is ill-conditioned, a small residual can still hide a large change of the objective: yᵀr is that change.
  return std::abs(y.dot(residual)) <= allowance(tolerance, model.g->slope(x) * x.lpNorm<1>(), rounding * y.norm());
}

// LeastSquares when no column can shorten the residual, Infeasible when only the domain of g keeps some from it.
Status statusOfResidual(const Model& model, const Vector& x, const Vector& residual, const ConstView& correlation,
                        double tolerance) {
  const double rounding = 8 * model.system->roundingOfResidual(x);
  const double length = residual.norm();
  if (!(length > 1e3 * rounding)) return Status::Running;
  const double negligible = std::min(tolerance, 1e-8) * length + rounding;
  Status status = Status::LeastSquares;
  for (Index j = 0; j < x.size(); ++j) {
    if (std::abs(correlation[j]) <= negligible * model.system->columnNorms()[j]) continue;
    if (!model.g->holdsBack(x[j], correlation[j])) return Status::Running;
    status = Status::Infeasible;
  }
  return status;
}

}  // namespace

Verdict checkOptimality(const Model& model, const Vector& x, const Vector& y, const SolverOptions& options) {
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
  const Status status = feasible ? Status::Optimal : statusOfResidual(model, x, residual, products.col(0), tolerance);
  return {stationary || status == Status::Infeasible ? status : Status::Running, measures};
}

Watch::Watch(const Model& model, const SolverOptions& options)
    : inTheMean_(model.toleratesInTheMean),
      sizeOfB_(sizeOf(model.system->b(), inTheMean_)),
      smallResidual_(options.paperStop ? kPaperTolerance : std::max(options.tolerance, 1e-12) * sizeOfB_),
      stillness_(1e-7 * sizeOfB_),
      lastResidual_(-model.system->b()),
      milestone_(sizeOfB_) {}

bool Watch::deservesCheck(Index epoch, const Iterate& iterate) {
  const double size = sizeOf(iterate.residual, inTheMean_);
  if (size <= milestone_ / 2) {
    milestone_ = size;
    milestoneEpoch_ = epoch;
  }
  const double change = maxAbs(iterate.residual - lastResidual_);
  lastResidual_ = iterate.residual;
  const bool still = change <= stillness_ && change <= 1e-5 * size;
  if (!(size <= smallResidual_ || still) || epoch < nextCheck_) return false;
  // Checks that keep failing come ever more seldom, so that they stay a small part of the work.
  nextCheck_ = epoch + 1 + std::min(++checks_ / 8, epoch / 20);
  return true;
}

bool Watch::hasDiverged(const Iterate& iterate) const {
  return !(maxAbs(iterate.residual) <= 1e10 * sizeOfB_ && maxAbs(iterate.x) < 1e300 && maxAbs(iterate.y) < 1e300);
}

bool Watch::hasStalled(Index epoch) const {
  return epoch - milestoneEpoch_ >= (milestoneEpoch_ == 0 ? 20 : std::max<Index>(100, milestoneEpoch_ / 2));
}

}  // namespace pdscope
