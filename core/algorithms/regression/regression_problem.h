#pragma once

#include "core/algorithms/regression/design.h"
#include "core/losses/loss.h"

namespace pdscope {

enum class Family { Gaussian, Binomial, Poisson };

template <>
inline constexpr auto kNames<Family> = std::to_array<Named<Family>>({{Family::Gaussian, "gaussian", "A number"},
                                                                     {Family::Binomial, "binomial",
                                                                      "One of two classes"},
                                                                     {Family::Poisson, "poisson", "A count"}});

inline DataFit fitOf(Family family) {
  return family == Family::Gaussian   ? DataFit::Lasso
         : family == Family::Binomial ? DataFit::Logistic
                                      : DataFit::Poisson;
}
inline const Loss& lossOf(Family family) { return family == Family::Poisson ? logCountLoss() : lossOf(fitOf(family)); }

/// α(ρ‖θ‖₁ + ½(1 − ρ)‖θ‖²), of Zou and Hastie.
struct ElasticNet {
  double l1() const { return alpha * l1Ratio; }
  double l2() const { return alpha * (1 - l1Ratio); }

  double alpha = 0;
  double l1Ratio = 1;
};

/// Entries that are zero or not together, at the price factor·‖θ_g‖₂.
struct PenaltyGroup {
  /// The distance from −slopes to the subdifferential of l1 times that price.
  double violation(const Vector& theta, const Vector& slopes, double l1) const {
    if (count == 1)
      return theta[first] != 0 ? std::abs(slopes[first] + std::copysign(l1 * factor, theta[first]))
                               : std::max(std::abs(slopes[first]) - l1 * factor, 0.0);
    const double length = theta.segment(first, count).norm();
    if (length == 0) return std::max(slopes.segment(first, count).norm() - l1 * factor, 0.0);
    return (slopes.segment(first, count) + l1 * factor / length * theta.segment(first, count)).norm();
  }

  Index first = 0;
  Index count = 1;
  double factor = 1;
};

/// How one set of weighted rows standardises the design: θⱼ = βⱼ/perScaleⱼ is what the penalty sees.
///
/// A category of three levels or more has an indicator for each, scaled by the root of its share, and the factor
/// √(levels − 1). That is the standardised group lasso of Simon and Tibshirani, in which no level is special.
struct Standardization {
  /// For each column, the size of the gradient at which the ℓ1 penalty lets its group in. `ofIntercept` is the
  /// gradient in the intercept, and `gradient` the one in β. It is infinite for a column without that penalty.
  Vector strengths(const ConstView& gradient, double ofIntercept) const;

  /// The group that begins at this column, which is the column alone unless it is one of `groups`.
  PenaltyGroup groupAt(Index column) const;

  Vector means;
  Vector perScale;                   ///< 0 for a column that is constant, or the first of two levels
  std::vector<PenaltyGroup> groups;  ///< of more than one column, in order
  Vector factors = {};               ///< on the ℓ1 penalty of each column; empty for ones
};

inline double largestFinite(const Vector& strengths) {
  return (strengths.array() < kInfinity).select(strengths, 0).maxCoeff();
}

/// β and the intercept, for the design's columns and the problem's response.
struct Coefficients {
  Eigen::SparseVector<double> slopes;
  double intercept = 0;
};

/// What a regression may be given beside its rows.
struct RegressionTerms {
  std::vector<Columns> categories = {};
  bool scales = true;   ///< otherwise θ is β for each column of numbers
  Vector factors = {};  ///< on the ℓ1 penalty of each column; empty for ones
  Vector offset = {};   ///< for Poisson: added to the linear predictor of each row; empty for none
};

/// Minimise Σ wᵢ·loss(yᵢ, β₀ + Xᵢβ) plus an elastic net on the standardised β. No η here includes the offset.
struct RegressionProblem {
  /// `response` is 0 or 1 for Binomial. The weights are positive.
  RegressionProblem(const Array& a, Vector response, const Vector& rowWeights, Family kind, RegressionTerms given,
                    Progress& progress);

  /// One for each column of weights, which sum to 1.
  std::vector<Standardization> standardize(const Matrix& rowWeights) const;
  /// The mean of y, given the linear predictor.
  Vector expectation(const ConstView& eta) const {
    return terms.offset.size() > 0 ? likelihood.means(eta + terms.offset) : likelihood.means(eta);
  }
  /// The second derivative of each row's loss.
  Vector variances(const ConstView& eta) const {
    return terms.offset.size() > 0 ? likelihood.variances(eta + terms.offset) : likelihood.variances(eta);
  }
  /// Twice the loss of each row: the squared error, or the deviance.
  Vector deviances(const ConstView& eta) const {
    return terms.offset.size() > 0 ? likelihood.deviances(eta + terms.offset, y) : likelihood.deviances(eta, y);
  }
  /// The intercept of the model without predictors, for these weights.
  double nullIntercept(const ConstView& rowWeights) const {
    const double exposure = terms.offset.size() > 0 ? rowWeights.dot(likelihood.means(terms.offset)) : 1;
    return likelihood.link(rowWeights.dot(y) / exposure);
  }
  bool hasFreeColumns() const { return (terms.factors.array() == 0).any(); }
  /// The unknowns of the lowered model are θ, and then the intercept of the standardised design. A group that is
  /// negligible counts as zero, since the block methods reach a category's zeros only in the limit.
  Coefficients coefficientsOf(const ConstView& x) const;
  Vector unknownsOf(const Coefficients& coefficients) const;
  /// Of the rows of the lowered model's A. Least squares takes the weights there, and the other losses take them
  /// themselves.
  Vector rowScales() const {
    return family == Family::Gaussian ? Vector((static_cast<double>(weights.size()) * weights).cwiseSqrt())
                                      : Vector::Ones(weights.size());
  }
  /// The least α that leaves every penalised coefficient zero. A ridge has none, and takes one that leaves next to
  /// nothing.
  double largestAlpha(double l1Ratio) const {
    return l1Ratio >= 1e-3 ? largestStrength / l1Ratio : 1e3 * largestStrength / unit();
  }
  /// Where a path ends that falls to this share. The ridge's part of α has no unit, where the lasso's has that of y; so
  /// for a large y the path goes on until the ridge is as small as for a y of size 1.
  double smallestAlpha(double l1Ratio, double share) const {
    const double ofLasso = share * largestAlpha(l1Ratio);
    return l1Ratio >= 1e-3 && l1Ratio < 1 ? ofLasso / std::max(unit(), 1.0) : ofLasso;
  }
  double unit() const { return family == Family::Gaussian ? spread : 1; }
  /// The error that a relative tolerance allows a gradient in θ. `length` is ‖θ‖₁, which sets the round-off.
  double allowedError(double tolerance, double alpha, double length) const {
    return tolerance * std::max(std::min(alpha, largestStrength), 1e-3 * largestStrength) + 1e-14 * (spread + length);
  }

  Design design;
  Family family;
  const Likelihood& likelihood;
  Vector weights;    ///< they sum to 1
  double level = 0;  ///< the mean that was taken off a Gaussian response
  Vector y;
  double spread = 0;  ///< the standard deviation of y
  RegressionTerms terms;
  Standardization whole;  ///< of all rows
  double largestStrength = 0;
};

}  // namespace pdscope
