#pragma once

#include "core/algorithms/regression/quadratic.h"

namespace pdscope {

/// The regression on one set of training rows, which ProximalNewton moves along. It never reads all of the design
/// itself: the linear predictor and the gradient are handed to it.
class FoldFit {
 public:
  /// Starts at the model without predictors. The problem must outlive this.
  FoldFit(const RegressionProblem& problem, Vector weights, Standardization standardization);
  FoldFit(const FoldFit&) = delete;
  FoldFit& operator=(const FoldFit&) = delete;
  void startAt(const Coefficients& start);

  const Vector& weights() const { return weights_; }
  const Indices& columns() const { return set_.columns; }
  /// β on those columns.
  Vector slopes() const { return theta_.cwiseProduct(set_.perScale); }
  double intercept() const { return intercept_; }
  Coefficients coefficients() const;
  /// For all rows, those held out too.
  const Vector& linearPredictor() const { return eta_; }
  /// The loss's gradient in η.
  const Vector& residual() const { return residual_; }
  /// The loss's second derivative in each ηᵢ, without the weights.
  Vector variances() const;
  /// The ℓ1 weight at which the first further column would enter, as of the last whole gradient.
  double largestStrength() const { return largestFinite(strengths_); }

  /// Takes the Hessian from here, and not from the rows. Null ends that.
  void useMoments(const Moments* moments);
  const Moments* moments() const { return moments_; }

  /// For a new α: takes in the columns that the strong rule of Tibshirani and others expects, and sheds idle ones.
  void prepare(ElasticNet net, double lastL1);
  /// One step of Newton's method with the penalty, on the working set.
  void step(ElasticNet net, double tolerance, const Progress& progress);
  /// Takes X·β of that step, and shortens the step until the objective has fallen.
  void takeImage(const ConstView& image, ElasticNet net);
  /// Xᵀ·residual on the working set; and for all columns, which takes in those that should enter.
  void takeGradient(Vector onSet, double ofIntercept);
  void takeWholeGradient(const ConstView& gradient, double ofIntercept, ElasticNet net, double tolerance);
  /// Whether the optimality conditions hold on the working set.
  bool isStationary(ElasticNet net, double tolerance);

 private:
  double allowedError(ElasticNet net, double tolerance) const {
    return problem_.allowedError(tolerance, net.alpha, theta_.lpNorm<1>());
  }
  void admitAbove(double strength);
  void append(Indices columns);
  void shedBelow(double strength);
  void noteContraction(double miss);

  const RegressionProblem& problem_;
  Vector weights_;
  Standardization standardization_;
  const Moments* moments_ = nullptr;
  WorkingColumns set_;
  std::vector<bool> isInSet_;
  std::unique_ptr<Quadratic> quadratic_;  ///< null when it is to be made anew

  Vector theta_;
  double intercept_;
  Vector eta_;
  Vector residual_;
  Vector gradient_;  ///< in β, on the working set
  double ofIntercept_ = 0;
  Vector wholeGradient_;
  Vector strengths_;
  Indices shortlist_;  ///< the columns whose strength is over `shortlisted_`
  double shortlisted_ = kInfinity;

  Vector lastTheta_;  ///< before the step in hand
  double lastIntercept_ = 0;
  double miss_ = kInfinity;  ///< the largest violation of the optimality conditions
  bool hasStepped_ = false;  ///< since `miss_` was measured
  double wasted_ = 0;        ///< the work of steps that a fresh Hessian would have spared
};

}  // namespace pdscope
