#pragma once

#include "core/algorithms/regression/regression_problem.h"
#include "core/algorithms/rpca/rpca_problem.h"
#include "core/functions/singular_shrinkage.h"
#include "core/functions/sparse_penalty.h"
#include "core/linalg/basis.h"
#include "core/operators/sparse_operator.h"
#include "core/priors/prior.h"
#include "core/run/model.h"

/// What a model may tell of itself beyond A, b and g. Each specialist accepts one of these.
namespace pdscope {

/// g is a weighted ℓ1 norm, perhaps on x ≥ 0.
struct L1Pursuit {
  std::shared_ptr<const WeightedL1> g;
};

/// ½‖Ax − b‖² + g(x); or, with a radius, g(x) over ‖Ax − b‖ ≤ radius.
struct LassoProblem {
  std::shared_ptr<const LinearSystem> system;  ///< A and b, without the slack
  std::shared_ptr<const SparsePenalty> g;
  std::optional<double> radius;
};

/// ‖Ax − b‖₁ + g(x) with a weighted ℓ1 norm, which is basis pursuit in x and the slack together.
struct LeastDeviations {
  std::shared_ptr<const SparsePenalty> g;
};

/// The model's first rows are Ax = b, for which any system with the same solutions may stand.
struct EqualityConstraints {
  std::shared_ptr<const LinearSystem> single;  ///< for one right-hand side
  Index rhsCount;
  Index unit;  ///< numbers in an entry of x
  /// The model with such a system, for all right-hand sides.
  std::function<Model(const std::shared_ptr<const LinearSystem>&)> withSystem;
  /// The whole of g on x, where that is such a penalty and the model has no other rows but `squares`. Otherwise null.
  std::shared_ptr<const SparsePenalty> penalty = nullptr;
  /// B and c of a term ½‖Bx − c‖², whose rows follow those of A; or null.
  const LinearSystem* squares = nullptr;
};

/// ½‖x − b‖² + λ‖Dx‖₁ for a series or an image.
struct TvDenoising {
  std::shared_ptr<const LinearSystem> samples;  ///< the identity and b
  Extent extent;
  double lambda;
};

/// ½‖Ax − b‖² + λ·Σ‖∇xⱼ‖₂ for the views A of a scan. The model stacks A above the differences.
struct ScanWithVariation {
  std::shared_ptr<const LinearSystem> views;
  double lambda;
  bool nonnegative;
};

/// A smooth loss of Ax − b, plus λ·Σ‖∇xⱼ‖₂, for the blur A of an image. The model stacks A above the differences.
struct BlurWithVariation {
  std::shared_ptr<const LinearSystem> blurred;
  double lambda;
  double curvature;  ///< of the loss, at a good fit
  bool isBounded;
};

/// A signal to restore with a prior that has a quick denoiser.
struct Restoration {
  std::shared_ptr<const Shrinkage> shrinkage;
  SharedProx bounds;
  double lambda;  ///< 0 where Ax = b must hold
  ThresholdSchedule schedule;
  bool isBounded;
};

/// ½‖x − b‖² + ½λ‖Dx‖² for a series with gaps, or ½‖Dx‖² through its samples.
struct BandedSmoothing {
  std::shared_ptr<const SparseMatrix> differences;
  Vector samples;  ///< NaN where missing
  double lambda;
  bool isExact;
};

struct LowRankPlusSparse {
  RpcaProblem rpca;
  std::optional<SvdKind> svd;  ///< empty for the algorithm's own choice
};

/// x is θ and then the intercept of the standardised design.
struct PenalisedRegression {
  std::shared_ptr<const RegressionProblem> problem;
  ElasticNet net;
};

struct TransportCosts {
  std::shared_ptr<const Matrix> cost;
};

}  // namespace pdscope
