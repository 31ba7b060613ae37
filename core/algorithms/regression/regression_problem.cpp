#include "core/algorithms/regression/regression_problem.h"

namespace pdscope {

Vector Standardization::strengths(const ConstView& gradient, double ofIntercept) const {
  Vector sizes = (gradient - ofIntercept * means).cwiseProduct(perScale).cwiseAbs();
  if (factors.size() > 0) sizes = (factors.array() > 0).select(sizes.cwiseQuotient(factors), kInfinity);
  for (const auto& [first, count, factor] : groups) {
    const double scaled = factors.size() > 0 ? factors[first] : 1;
    if (factor > 0) sizes.segment(first, count).setConstant(sizes.segment(first, count).norm() * scaled / factor);
  }
  return sizes;
}

PenaltyGroup Standardization::groupAt(Index column) const {
  const auto found = std::ranges::lower_bound(groups, column, {}, &PenaltyGroup::first);
  if (found != groups.end() && found->first == column) return *found;
  return {column, 1, factors.size() > 0 ? factors[column] : 1};
}

RegressionProblem::RegressionProblem(const Array& a, Vector response, const Vector& rowWeights, Family kind,
                                     RegressionTerms given, Progress& progress)
    : design(a, given.categories, progress),
      family(kind),
      likelihood(*lossOf(kind).likelihood),
      weights(rowWeights / rowWeights.sum()),
      y(std::move(response)),
      terms(std::move(given)) {
  if (family == Family::Gaussian) {
    level = weights.dot(y);
    y.array() -= level;
  }
  const Vector swings = y.array() - weights.dot(y);
  spread = std::sqrt(weights.dot(swings.cwiseAbs2()));
  whole = std::move(standardize(weights)[0]);
  const Vector residual = weights.cwiseProduct(y - expectation(Vector::Constant(y.size(), nullIntercept(weights))));
  // Where no column is correlated with y at all, the path still needs a scale.
  largestStrength =
      std::max(largestFinite(whole.strengths(design.adjoint(design.all(), residual), residual.sum())), 1e-9 * spread);
}

std::vector<Standardization> RegressionProblem::standardize(const Matrix& rowWeights) const {
  constexpr double kLeastVariance = 1e-13;  // of the mean square; what is under it is round-off
  const Matrix means = design.adjoint(design.all(), rowWeights);
  const Matrix squares = design.adjointOfSquares(rowWeights);
  std::vector<Standardization> all;
  for (Index k = 0; k < rowWeights.cols(); ++k) {
    const Eigen::ArrayXd variances = squares.col(k) - means.col(k).cwiseAbs2();
    Standardization own{
        means.col(k), (variances > kLeastVariance * squares.col(k).array()).select(variances.rsqrt(), 0), {}};
    own.factors = terms.factors;
    if (!terms.scales) own.perScale = own.perScale.cwiseSign();
    for (const auto& [first, count] : terms.categories) {
      auto perScale = own.perScale.segment(first, count);
      if (count <= 2) {
        perScale[0] = 0;
        continue;
      }
      perScale = (perScale.array() > 0).select(own.means.segment(first, count).array().rsqrt(), 0);
      const double factor = own.groupAt(first).factor;
      own.groups.push_back({first, count, factor * std::sqrt(std::max<Index>(countNonzeros(perScale) - 1, 1))});
    }
    all.push_back(std::move(own));
  }
  return all;
}

Coefficients RegressionProblem::coefficientsOf(const ConstView& x) const {
  Vector theta = x.head(design.cols());
  if (!whole.groups.empty()) {
    Eigen::ArrayXd lengths = theta.cwiseAbs();
    for (const PenaltyGroup& group : whole.groups)
      lengths.segment(group.first, group.count) = theta.segment(group.first, group.count).norm();
    theta = (lengths > 1e-11 * spread).select(theta, 0);
  }
  const Vector slopes = theta.cwiseProduct(whole.perScale);
  return {slopes.sparseView(0, 0), x[design.cols()] - whole.means.dot(slopes)};
}

Vector RegressionProblem::unknownsOf(const Coefficients& coefficients) const {
  const Vector slopes = coefficients.slopes;
  Vector x(slopes.size() + 1);
  x << (whole.perScale.array() > 0).select(slopes.cwiseQuotient(whole.perScale), 0),
      coefficients.intercept + whole.means.dot(slopes);
  return x;
}

}  // namespace pdscope
