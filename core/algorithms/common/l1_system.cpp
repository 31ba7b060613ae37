#include "core/algorithms/common/l1_system.h"

#include <numeric>

#include "core/run/termination/tolerances.h"

namespace pdscope {

Vector L1System::gains(const Vector& residual, const ActiveSet& support) const {
  work.spendRoughPass(system);
  Vector scores = system.roughAdjoint(residual);
  for (Index j = 0; j < scores.size(); ++j) {
    const double norm = system.columnNorms()[j];
    scores[j] = support.contains(j) || norm == 0 ? 0 : g.correlation(scores[j]) / norm;
  }
  return scores;
}

Vector L1System::gradient(const Vector& y) const {
  work.spendRoughPass(system);
  Vector products = system.roughAdjoint(y);
  system.sharpen(products, y, g.weights());
  return products;
}

Vector L1System::violations(IndexSpan columns, const Vector& gradient, const Vector& x, const Vector& y) const {
  const double slack = 0.1 * std::min(tolerance, 1e-9) * g.slope(x);
  const double rounding = 4 * kEpsilon * y.norm();
  return Vector::NullaryExpr(gradient.size(), [&](Index i) {
    const double norm = system.columnNorms()[columns[i]];
    const double excess = g.correlation(gradient[i]) - g.weights()[columns[i]];
    return excess > slack + rounding * norm && norm > 0 ? excess / norm : 0.0;
  });
}

Vector L1System::violations(const ActiveSet& support, const Vector& gradient, const Vector& x, const Vector& y) const {
  Indices all(gradient.size());
  std::iota(all.begin(), all.end(), 0);
  Vector scores = violations(all, gradient, x, y);
  scores(support.columns()).setZero();
  return scores;
}

double L1System::negligible(const Vector& x) const {
  const double share = 1e-3 * tightenedTolerance(std::min(tolerance, 1e-8), contributionsOf(system, x));
  return share * system.b().norm() + 4 * system.roundingOfResidual(x);
}

double L1System::negligibleIfSparse(const Vector& x) const { return negligible(x) + system.imprecisionOfResidual(x); }

}  // namespace pdscope
