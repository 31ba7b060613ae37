#pragma once

#include <deque>

#include "core/algorithms/regression/fold_fit.h"

namespace pdscope {

struct ProximalNewtonConstants {
  /// Steps at one α, after which a fit counts as unsolved.
  int mostSteps = 300;
  /// All of XᵀDX is formed for no more columns than this, since each fold holds a copy.
  Index mostMomentColumns = 1500;
  /// The folds of a logistic fit share one D, given this many rows a column. With fewer, their own D differ too much.
  Index rowsToShareCurvature = 10;
  /// A fit that has needed this many steps with the shared D takes its own.
  int patienceWithSharing = 25;
};

/// Penalised regression by proximal Newton steps on working sets, as in Friedman, Hastie and Tibshirani,
/// "Regularization paths for generalized linear models via coordinate descent". Several folds go in step, so that one
/// pass over the design serves them all, and each answer starts the next α.
class ProximalNewton {
 public:
  /// In place of a fold: the fit on all rows.
  static constexpr Index kNoFold = -1;

  /// A fit for each entry of `heldOut`, without the rows of that fold. The problem and the progress must outlive this.
  ProximalNewton(const RegressionProblem& problem, const Indices& foldOfRow, const Indices& heldOut,
                 const Progress& progress);
  /// One fit on all rows. `start` may be null.
  ProximalNewton(const RegressionProblem& problem, const Coefficients* start, const Progress& progress);

  /// Returns whether every fit met the optimality conditions, on all columns.
  bool solve(ElasticNet net, double tolerance);
  const FoldFit& fit(Index place) const { return fits_[place]; }
  /// About the multiply-adds so far, with a column of the design taken as dense.
  double arithmetic() const { return arithmetic_; }
  /// A column a fit, for all rows.
  Matrix linearPredictors();

 private:
  using Fits = std::vector<FoldFit*>;
  static constexpr ProximalNewtonConstants kConstants{};

  Fits all();
  bool needsNoRows() const { return problem_.family == Family::Gaussian && !moments_.empty(); }
  /// Their working sets together, whose places `placeOf_` then has.
  Indices unionOf(const Fits& fits);
  Matrix imagesOf(const Fits& fits);
  void measureMoments();
  void shareCurvature(const Fits& open, int steps);
  /// Each returns the fits that are not stationary.
  Fits checkOnSets(const Fits& fits, const Indices& columns, ElasticNet net, double tolerance);
  Fits checkOnAll(const Fits& fits, ElasticNet net, double tolerance);

  const RegressionProblem& problem_;
  const Progress& progress_;
  std::deque<FoldFit> fits_;
  std::vector<Indices> blocks_;  ///< the rows that each fit holds out, and last those that none does
  std::vector<Moments> moments_;
  Matrix targets_;  ///< Xᵀ(w∘y) of each fit, where the moments give the gradient
  Indices placeOf_;
  double arithmetic_ = 0;
  double lastL1_ = 0;
  double slowSteps_ = 0;  ///< since the moments were measured
};

}  // namespace pdscope
