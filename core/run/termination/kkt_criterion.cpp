#include "core/run/termination/kkt_criterion.h"

namespace pdscope {
namespace {

double sizeOf(const ConstView& values, bool inTheMean) {
  return inTheMean ? values.norm() / std::sqrt(values.size()) : maxAbs(values);
}

// A row is held to the tolerance of the whole unless it is this many times shorter than the longest.
constexpr double kRowSpread = 30;

// The share of the whole system's allowed error that each row gets. A row of zeros, or of round-off, has no size of its
// own.
Eigen::ArrayXd rowShares(const LinearSystem& system) {
  const auto sizes = system.rowSizes().array();
  return (sizes > 1e-14).select((kRowSpread * sizes).min(1), 1);
}

// With as many non-zeros as rows any b can be met, so only a sparser x may put a misfit down to the files' rounding.
double precisionAt(const LinearSystem& system, const ConstView& x) {
  return countNonzeros(x) < system.rows() ? system.precision().worst() : 0;
}

bool isStationary(const Model& model, const Vector& x, const Vector& y, const ConstView& gradient, double tolerance) {
  const LinearSystem& system = *model.system;
  const Vector distances = model.g->stationarity(x, gradient);
  if (model.toleratesInTheMean) return sizeOf(distances, true) <= tolerance * model.g->slope(x);

  Vector units = stationarityUnits(system, *model.g, x);
  if (units.isZero(0)) units.setConstant(model.g->slope(x));
  const double precision = precisionAt(system, x);
  const double length = y.norm();
  for (Index j = 0; j < x.size(); ++j) {
    const double size = length * system.columnNorms()[j];
    const double allowed = toleranceWithRoundoff(tolerance, units[j], 8 * kEpsilon * size) +
                           toleranceWithRoundoff(0, units[j], precision * size, 1e-3);
    if (!(distances[j] <= allowed)) return false;
  }
  return true;
}

bool isFeasible(const Model& model, const Vector& x, const Vector& y, const Vector& residual, double tolerance) {
  const LinearSystem& system = *model.system;
  const double roundoff = 4 * system.roundingOfResidual(x);
  const double imprecision = precisionAt(system, x) > 0 ? system.imprecisionOfResidual(x) : 0;
  const double sizeOfB = KktCriterion::sizeOfB(model);
  const Vector contributions = contributionsOf(system, x, model.blocks.grain);
  const double tightened = std::isnan(model.sizeOfB) ? tightenedTolerance(tolerance, contributions) : tolerance;
  const double allowed = toleranceWithRoundoff(tightened, sizeOfB, roundoff);
  const bool meetsB =
      model.toleratesInTheMean
          ? sizeOf(residual, true) <= allowed
          : meetsEachRow(system, residual, allowed + (imprecision > 0 ? imprecision * sizeOfB / system.b().norm() : 0));

  // Where A is ill-conditioned, a small residual can still hide a large change of the objective: yᵀr is that change.
  const Vector costs = model.g->slopes(x).cwiseProduct(x.cwiseAbs());
  const double objective = costs.sum() > 0 ? costs.sum() : model.g->slope(x) * x.lpNorm<1>();
  return meetsB && std::abs(y.dot(residual)) <= toleranceWithRoundoff(tolerance, objective, roundoff * y.norm()) +
                                                    toleranceWithRoundoff(0, objective, imprecision * y.norm(), 1e-2);
}

}  // namespace

bool meetsEachRow(const LinearSystem& system, const Vector& residual, double allowed) {
  const double sizeOfB = maxAbs(system.b());
  const auto isWithin = [&](const auto& shares) { return (residual.array().abs() <= allowed * shares).all(); };
  if (!(maxAbs(residual) <= allowed)) return false;
  if (sizeOfB == 0) return true;
  // b itself mostly shows that a row is long enough, which saves measuring the rows.
  const Eigen::ArrayXd ofB = kRowSpread / sizeOfB * system.b().array().abs();
  return isWithin(ofB) || isWithin(ofB.max(rowShares(system)));
}

Status statusOfResidual(const LinearSystem& system, const Prox& g, const ConstView& x, const Vector& residual,
                        const ConstView& correlation, double tolerance) {
  const double roundoff = 8 * system.roundingOfResidual(x);
  const double cosine = std::min(tolerance, 1e-8) + 4 * system.precision().a;
  const auto statusFor = [&](double length) {
    if (!(length > 1e3 * roundoff)) return Status::Running;
    Status status = Status::LeastSquares;
    for (Index j = 0; j < x.size(); ++j) {
      if (std::abs(correlation[j]) <= (cosine * length + roundoff) * system.columnNorms()[j]) continue;
      if (!g.holdsBack(j, x[j], correlation[j])) return Status::Running;
      status = Status::Infeasible;
    }
    return status;
  };
  const Status status = statusFor(residual.norm());
  if (status == Status::Running || (status == Status::Infeasible && residual.norm() <= system.imprecisionOfResidual(x)))
    return Status::Running;
  // A residual in short rows is nearly orthogonal to every column, whether or not it could be removed.
  return statusFor((residual.array() * rowShares(system)).matrix().norm());
}

KktCheck checkOptimality(const Model& model, const Vector& x, const Vector& y, const SolverOptions& options) {
  const Vector residual = model.system->residual(x);
  Matrix ys(y.size(), 2);
  ys << y, residual;
  // Of a residual that is mere rounding, Aᵀr has no digits to lose.
  const bool isRounding = residual.norm() <= 4 * model.system->roundingOfResidual(x);
  const Matrix products = isRounding ? adjointForMeasures(model, x, ys) : model.system->a().adjointOfMany(ys);
  const auto gradient = products.col(0);
  const auto correlation = products.col(1);
  const Measures measures = measuresFrom(model, x, residual, correlation, gradient);

  const double tolerance = options.tolerance;
  const bool feasible =
      options.paperStop ? measures.residual <= kPaperTolerance : isFeasible(model, x, y, residual, tolerance);
  const Status status =
      feasible ? Status::Optimal : statusOfResidual(*model.system, *model.g, x, residual, correlation, tolerance);
  if (status == Status::Running || status == Status::Infeasible) return {status, measures};
  const bool stationary =
      options.paperStop ? measures.stationarity <= kPaperTolerance : isStationary(model, x, y, gradient, tolerance);
  return {stationary ? status : Status::Running, measures};
}

double KktCriterion::sizeOfB(const Model& model) {
  return std::isnan(model.sizeOfB) ? sizeOf(model.system->b(), model.toleratesInTheMean) : model.sizeOfB;
}

std::string KktCriterion::advice(const Report& report, const SolverOptions& options, const Iterate& iterate) const {
  constexpr double kRoughly = 1e-3;
  if (options.paperStop && report.status == Status::Optimal &&
      checkOptimality(model_, iterate.x, iterate.y, {.tolerance = kRoughly}).status == Status::Running)
    return "The paper's rule is absolute, and this data is so small that x may be far from the optimum. Use the "
           "tolerance instead.";
  if (const Vector& b = model_.system->b(); report.endsInRefit() && explainsLittle(iterate.residual, b))
    return fmt::format(
        "This x explains only {:.0f}% of ‖b‖², and takes the rest for noise. Unless the noise is that large, the "
        "signal has too many non-zeros for these measurements, and x is wrong.",
        100 * (1 - iterate.residual.squaredNorm() / b.squaredNorm()));
  const bool nearlyFits = 2 * countNonzeros(iterate.x) <= model_.system->rows() &&
                          iterate.residual.norm() < 0.01 * model_.system->b().norm();
  return adviceForPursuit(report, options, nearlyFits);
}

KktCriterion::KktCriterion(const Model& model, const SolverOptions& options)
    : TerminationCriterion(model, options),
      sizeOfB_(sizeOfB(model)),
      smallResidual_(options.paperStop
                         ? kPaperTolerance
                         : std::max({options.tolerance, 1e-12, 2 * model.system->precision().worst()}) * sizeOfB_),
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
