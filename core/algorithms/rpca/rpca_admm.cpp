#include "core/algorithms/rpca/rpca_algorithms.h"
#include "core/algorithms/structures.h"
#include "core/base/memory.h"
#include "core/base/parallel.h"
#include "core/models/rpca/rpca_criterion.h"
#include "core/solver/step_sizes.h"

namespace pdscope {
namespace {

struct RpcaAdmmConstants {
  /// The weight of the primal residual's length against the dual residual. Raise it if L + S is slow to reach M.
  double weightOfLength = 5;
  /// The same for its largest entry. Raise it if a few small outliers are slow to appear in S.
  double weightOfPeak = 0.3;
  /// σ moves when one residual is this many times the other.
  double imbalance = 2;
  /// It moves by this factor at first, which is raised to the power `strideDecay` whenever the direction turns.
  double firstStride = 2;
  double strideDecay = 0.7;
};
constexpr RpcaAdmmConstants kAdmm;

/// Moves σ until the primal and the dual residual are in balance, in strides that shrink at each turn.
class SigmaBalance {
 public:
  double factorFor(double primal, double dual) {
    const int direction = primal > kAdmm.imbalance * dual ? 1 : kAdmm.imbalance * primal < dual ? -1 : 0;
    if (direction == 0) return 1;
    if (std::exchange(direction_, direction) == -direction) stride_ = std::pow(stride_, kAdmm.strideDecay);
    return std::pow(stride_, direction);
  }

 private:
  double stride_ = kAdmm.firstStride;
  int direction_ = 0;
};

class RpcaAdmm final : public Algorithm {
 public:
  RpcaAdmm(const Model& model, RpcaProblem rpca, SvdKind svd, const SolverOptions& options, Progress& progress)
      : rpca_(std::move(rpca)),
        scale_(StepScale::of(model, options, progress)),
        shrinkage_(svd, options.seed),
        tolerance_(options.tolerance),
        sigma_(scale_.sigma(options.steps)),
        y_(rpca_.boxed(-sigma_ * rpca_.m())),
        sparse_(rpca_.m() + y_ / sigma_) {}

  Iterate advance(Index /*epoch*/, std::vector<Event>& /*events*/, Progress& progress) override {
    const Index size = rpca_.size();
    // Far beyond these bounds lies only rounding, where the residuals mean nothing.
    if (factor_ != 1)
      sigma_ = std::clamp(sigma_ * factor_, 1e-12 * scale_.suggestedSigma, 1e12 * scale_.suggestedSigma);
    Iterate next{allocateVector(2 * size), allocateVector(size), allocateVector(size)};
    parallelFor(size, 32 * RpcaProblem::kPieceSize, [&](Index first, Index count) {
      next.x.segment(first, count) = (rpca_.m() - sparse_ - y_ * (1 / sigma_)).segment(first, count);
    });
    const double nuclearNorm = shrinkage_.apply(rpca_.asMatrix(next.x.data()), 1 / sigma_, progress);

    const auto pieces = rpca_.byPieces<kSums>(
        [&](Index first, const RpcaProblem::Piece& weights) { return finishPiece(first, weights, next); });
    const Sums sums = pieces.rowwise().sum();
    // Near the end the primal residual lies in the few outliers that are too small to have been found. Only a larger σ
    // brings those out, so its largest entry counts too.
    const double primal = std::max(kAdmm.weightOfLength * std::sqrt(sums[kResidual]),
                                   kAdmm.weightOfPeak * std::sqrt(size) * pieces.row(kLargestResidual).maxCoeff()) /
                          std::min(std::sqrt(sums[kLowRank]), rpca_.ordinaryLength);
    next.residualLength = std::sqrt(sums[kResidual]);
    next.objective = nuclearNorm + sums[kCost];
    factor_ = balance_.factorFor(primal, sigma_ * std::sqrt(sums[kMove] / sums[kDual]));
    // Once the primal side is good enough, a larger σ would only unsettle Y.
    if (next.residualLength <= RpcaCriterion::allowedResidual(rpca_, tolerance_) &&
        sums[kCostOfResidual] <= 0.3 * RpcaCriterion::allowedGap(rpca_, next.objective, nuclearNorm, tolerance_))
      factor_ = std::min(factor_, 1.0);
    next.stationarity = sigma_ * pieces.row(kLargestMove).maxCoeff();
    next.svds = static_cast<double>(shrinkage_.calls());
    return next;
  }

  double sigma() const override { return sigma_; }
  void setSteps(const Steps& steps) override {
    sigma_ = scale_.sigma(steps);
    factor_ = 1;
    balance_ = {};
  }

 private:
  enum Sum { kResidual, kLowRank, kMove, kDual, kCost, kCostOfResidual, kLargestMove, kLargestResidual, kSums };
  using Sums = Eigen::Array<double, kSums, 1>;

  /// The steps on S and Y. Y comes out within its bounds exactly, which the certificate needs.
  Sums finishPiece(Index first, const RpcaProblem::Piece& weights, Iterate& next) {
    using Piece = RpcaProblem::Piece;
    const Index count = weights.size();
    const auto m = rpca_.m().segment(first, count).array();
    const auto lowRank = next.x.segment(first, count).array();
    auto sparse = next.x.segment(rpca_.size() + first, count).array();
    auto residual = next.residual.segment(first, count).array();
    auto y = y_.segment(first, count).array();
    const Piece unclipped = y + sigma_ * (lowRank - m);
    y = unclipped.min(weights).max(-weights);
    sparse = (y - unclipped) * (1 / sigma_);
    residual = lowRank + sparse - m;
    const Piece move = sparse - sparse_.segment(first, count).array();
    sparse_.segment(first, count) = sparse;
    next.y.segment(first, count) = y;
    // The size of L, or of what it still lacks: outliers, however large, have no part in it.
    const double lowRankSize = m.abs().min(lowRank.abs() + residual.abs()).square().sum();
    return {residual.square().sum(),
            lowRankSize,
            move.square().sum(),
            y.square().sum(),
            (weights * sparse.abs()).sum(),
            (weights * residual.abs()).sum(),
            move.abs().maxCoeff(),
            residual.abs().maxCoeff()};
  }

  RpcaProblem rpca_;
  StepScale scale_;
  SingularShrinkage shrinkage_;
  SigmaBalance balance_;
  double tolerance_;
  double sigma_;
  double factor_ = 1;  ///< of σ for the next epoch
  Vector y_;
  Vector sparse_;
};

}  // namespace

std::unique_ptr<Algorithm> makeRpcaAdmm(const Model& model, const SolverOptions& options, Progress& progress) {
  const auto& [rpca, svd] = *model.as<LowRankPlusSparse>();
  return std::make_unique<RpcaAdmm>(model, rpca, svd.value_or(SvdKind::Randomized), options, progress);
}

}  // namespace pdscope
