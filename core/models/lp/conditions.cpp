#include "core/models/lp/conditions.h"

#include "core/run/termination/tolerances.h"

namespace pdscope {
namespace {

constexpr double kRayAccuracy = 1e-9;
constexpr double kRayMargin = 1e-7;

Vector scaledLimits(const Bounds& bounds, const Vector& scale) {
  Vector both(2 * scale.size());
  both << bounds.lower.cwiseProduct(scale), bounds.upper.cwiseProduct(scale);
  return both;
}

// The smallest of the values, so that large ones cannot excuse it; but what is only round-off beside the rest counts as
// zero.
double finestOf(const Vector& values, double otherwise) {
  const double typical = typicalSize(values, 0);
  const Eigen::ArrayXd sizes = values.array().abs();
  return typical > 0 ? (sizes > 1e-12 * typical).select(sizes, typical).minCoeff() : otherwise;
}

// How much of the duality gap one entry makes, whose slope pushes it against `bound`. A slope within the tolerance
// counts as an error of the data instead.
double gapOf(double slope, double value, double bound, double negligible) {
  if (slope == 0) return 0;
  const double distance = std::abs(value - bound);
  return std::abs(slope) * (std::abs(slope) <= negligible ? std::min(distance, std::abs(value)) : distance);
}

Vector withoutNegligible(const Vector& ray, const Vector& scale, double negligible) {
  const Eigen::ArrayXd sizes = ray.array().abs() / scale.array();
  return (sizes > negligible * sizes.maxCoeff()).select(ray / maxAbs(ray), 0);
}

}  // namespace

Conditions::Conditions(const Program& program)
    : program_(program),
      sizes_(program.a.cwiseAbs()),
      finestBound_(finestOf(scaledLimits(program.rows, program.rowScale),
                            finestOf(scaledLimits(program.columns, program.columnScale.cwiseInverse()), 1))),
      finestCost_(finestOf(program.c.cwiseProduct(program.columnScale), 0)) {}

bool Conditions::isOptimal(const Vector& x, const Vector& y, double tolerance) const {
  const Program& p = program_;
  const Vector activity = p.a * x;
  const double largest = maxAbs(x.cwiseQuotient(p.columnScale));
  const double floor = std::clamp(largest, 1e-6 * finestBound_, finestBound_);
  const Vector terms = sizes_ * x.cwiseAbs();
  // Terms that cancel excuse no more than their rounding: far enough out, any contradiction is small beside them.
  const double tightened = tightenedTolerance(tolerance, x.cwiseQuotient(p.columnScale));
  const Vector allowed =
      tightened * activity.cwiseAbs() + tolerance * (floor * p.rowScale.cwiseInverse()) + 1e-13 * terms;
  if (!(p.rows.excess(activity).cwiseAbs().array() <= allowed.array()).all()) return false;
  if (finestCost_ == 0) return true;

  const Vector reduced = p.c + p.a.transpose() * y;
  const Vector negligible = tolerance * (p.c.cwiseAbs() + finestCost_ * p.columnScale.cwiseInverse()) +
                            1e-13 * (sizes_.transpose() * y.cwiseAbs());
  double gap = 0;
  for (Index j = 0; j < x.size(); ++j) gap += gapOf(reduced[j], x[j], p.columns.against(j, reduced[j]), negligible[j]);
  for (Index i = 0; i < y.size(); ++i)
    gap += gapOf(y[i], activity[i], p.rows.against(i, -y[i]), tolerance * finestCost_ * p.rowScale[i]);
  const double size =
      std::max({std::abs(p.c.dot(x)), 1e-3 * p.c.cwiseAbs().dot(x.cwiseAbs()), 1e-3 * floor * finestCost_});
  Vector parts(x.size() + y.size());
  parts << p.c.cwiseProduct(x), y.cwiseProduct(activity);
  // Objectives with one large term are common, so only extreme ones tighten the tolerance.
  return gap <= std::min(tightened, 1e3 * tightenedTolerance(tolerance, parts)) * size;
}

std::optional<Vector> Conditions::farkasRay(const Vector& y, double negligible) const {
  const Program& p = program_;
  Vector ray = withoutNegligible(y, p.rowScale, negligible);
  // The least that rayᵀAx can be within the bounds of x, less the most that the rows' bounds allow it.
  double margin = 0;
  double size = 0;
  const auto count = [&](double term) {
    margin += term;
    size += std::abs(term);
  };
  for (Index i = 0; i < ray.size(); ++i) {
    const double bound = p.rows.against(i, -ray[i]);
    if (std::isinf(bound)) ray[i] = 0;
    if (ray[i] != 0) count(-ray[i] * bound);
  }
  const Vector slopes = p.a.transpose() * ray;
  const Vector terms = sizes_.transpose() * ray.cwiseAbs();
  for (Index j = 0; j < slopes.size(); ++j) {
    if (std::abs(slopes[j]) > kRayAccuracy * terms[j]) count(slopes[j] * p.columns.against(j, slopes[j]));
  }
  return margin > kRayMargin * size ? std::optional(ray) : std::nullopt;
}

std::optional<Vector> Conditions::improvingRay(const Vector& direction, double negligible) const {
  const Program& p = program_;
  Vector ray = withoutNegligible(direction, p.columnScale, negligible);
  for (Index j = 0; j < ray.size(); ++j) {
    if (std::isfinite(p.columns.against(j, -ray[j]))) ray[j] = 0;
  }
  if (!(p.c.dot(ray) < -kRayMargin * p.c.cwiseAbs().dot(ray.cwiseAbs()))) return std::nullopt;
  const Vector change = p.a * ray;
  const Vector terms = sizes_ * ray.cwiseAbs();
  for (Index i = 0; i < change.size(); ++i) {
    if (std::abs(change[i]) > kRayAccuracy * terms[i] && std::isfinite(p.rows.against(i, -change[i])))
      return std::nullopt;
  }
  return ray;
}

}  // namespace pdscope
