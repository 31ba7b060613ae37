#include "core/algorithms/rpca/rpca_algorithms.h"
#include "core/algorithms/rpca/rpca_criterion.h"
#include "core/algorithms/step_sizes.h"
#include "core/algorithms/structures.h"
#include "core/base/memory.h"
#include "core/base/parallel.h"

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

  /// S counts as crowded over this share of the entries, as in a real video. No split is exact then, and the iteration
  /// is slow and smooth. While L + S is still far from M, a third of that share is enough.
  double crowdedShare = 0.3;
  /// Then each step is lengthened by this factor, and this stands for weightOfLength.
  double relaxation = 1.7;
  double weightWhenCrowded = 17;
  /// Times that Y is cut to both of its bounds in turn, for a certificate.
  int cuts = 3;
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
        isPaperStop_(options.paperStop),
        swingShare_(std::max((rpca_.m().array() - rpca_.m().mean()).matrix().norm() / std::max(rpca_.lengthOfM, 1e-300),
                             0.3)) {}

  bool worksInPlace() const override { return true; }
  Iterate advance(Index /*epoch*/, std::vector<Event>& /*events*/, Progress& /*progress*/) override {
    throw std::logic_error("ADMM works in place");
  }

  // The residual's place holds the matrix to shrink, so that a run needs five copies of M.
  void advanceInPlace(Iterate& next, Progress& progress) override {
    const Index size = rpca_.size();
    if (epochs_++ == 0) {
      next.y = -sigma_ * rpca_.m();
      next.y = rpca_.boxed(std::move(next.y));
      next.x.tail(size) = rpca_.m() + next.y / sigma_;
    }
    // Far beyond these bounds lies only rounding, where the residuals mean nothing.
    if (factor_ != 1)
      sigma_ = std::clamp(sigma_ * factor_, 1e-12 * scale_.suggestedSigma, 1e12 * scale_.suggestedSigma);
    parallelFor(size, 32 * RpcaProblem::kPieceSize, [&](Index first, Index count) {
      next.residual.segment(first, count) =
          (rpca_.m() - next.x.tail(size) - next.y * (1 / sigma_)).segment(first, count);
    });
    const double nuclearNorm = shrinkInResidual(shrinkage_, 1 / sigma_, next, progress);
    const auto pieces = rpca_.byPieces<kSums>(
        [&](Index first, const RpcaProblem::Piece& weights) { return finishPiece(first, weights, next); });
    const Sums sums = pieces.rowwise().sum();
    // Near the end the primal residual lies in the few outliers that are too small to have been found. Only a larger σ
    // brings those out, so its largest entry counts too.
    const double primal = std::max((relaxation_ > 1 ? kAdmm.weightWhenCrowded / swingShare_ : kAdmm.weightOfLength) *
                                       std::sqrt(sums[kResidual]),
                                   kAdmm.weightOfPeak * std::sqrt(size) * pieces.row(kLargestResidual).maxCoeff()) /
                          std::min(std::sqrt(sums[kLowRank]), rpca_.ordinaryLength);
    next.residualLength = std::sqrt(sums[kResidual]);
    next.objective = nuclearNorm + sums[kCost];
    // A lengthened step leaves a residual even while Y rests and L only drifts, which calls for a smaller σ.
    const double felt = relaxation_ > 1 ? std::min(1.0, 2 * std::sqrt(sums[kDualMove] / sums[kResidual]) / sigma_) : 1;
    factor_ = balance_.factorFor(felt * primal, sigma_ * std::sqrt(sums[kMove] / sums[kDual]));
    // Once the primal side is good enough, a larger σ would only unsettle Y.
    if (next.residualLength <= RpcaCriterion::allowedResidual(rpca_, tolerance_) &&
        sums[kCostOfResidual] <= 0.3 * RpcaCriterion::allowedGap(rpca_, next.objective, nuclearNorm, tolerance_))
      factor_ = std::min(factor_, 1.0);
    next.stationarity = sigma_ * pieces.row(kLargestMove).maxCoeff();
    const bool isFar = next.residualLength > 1e-3 * rpca_.ordinaryLength;
    relaxation_ = epochs_ >= 3 && shareInS(next) > kAdmm.crowdedShare / (isFar ? 3 : 1) ? kAdmm.relaxation : 1;
    next.proposal = Iterate::Proposal::None;
    if (!isPaperStop_ && relaxation_ > 1) tryToCertify(next, nuclearNorm, sums, progress);
    next.svds = static_cast<double>(shrinkage_.calls() + polishing_.calls());
  }

  double sigma() const override { return sigma_; }
  void setSteps(const Steps& steps) override {
    sigma_ = scale_.sigma(steps);
    factor_ = 1;
    balance_ = {};
  }

 private:
  enum Sum {
    kResidual,
    kLowRank,
    kMove,
    kDual,
    kDualMove,
    kCost,
    kCostOfResidual,
    kCostOfRest,
    kAlignment,
    kLargestMove,
    kLargestResidual,
    kSums
  };
  using Sums = Eigen::Array<double, kSums, 1>;

  double shrinkInResidual(SingularShrinkage& shrinkage, double threshold, Iterate& iterate, Progress& progress) const {
    try {
      return shrinkage.apply(rpca_.asMatrix(iterate.residual.data()), threshold, progress);
    } catch (const Interrupted&) {
      restoreResidual(iterate);
      throw;
    }
  }

  void restoreResidual(Iterate& iterate) const {
    iterate.residual = iterate.x.head(rpca_.size()) + iterate.x.tail(rpca_.size()) - rpca_.m();
  }

  // The certificate scales Y down to ‖Y‖₂ = 1, for the sake of a few singular values just over it. Cutting those off
  // first proves the same gap many epochs sooner.
  void tryToCertify(Iterate& iterate, double nuclearNorm, const Sums& sums, Progress& progress) {
    const double upper = nuclearNorm + sums[kCostOfRest];
    iterate.proposal = Iterate::Proposal::NotYet;
    if (epochs_ < nextTry_ || iterate.residualLength > RpcaCriterion::allowedResidual(rpca_, tolerance_) ||
        upper + sums[kAlignment] > 0.5 * RpcaCriterion::allowedGap(rpca_, upper, nuclearNorm, tolerance_))
      return;
    nextTry_ = epochs_ + kAdmm.cuts + epochs_ / 16;
    for (int round = 0; round < kAdmm.cuts; ++round) {
      rpca_.byPieces<1>([&](Index first, const RpcaProblem::Piece& weights) {
        iterate.residual.segment(first, weights.size()) = iterate.y.segment(first, weights.size());
        return 0.0;
      });
      shrinkInResidual(polishing_, 1, iterate, progress);
      rpca_.byPieces<1>([&](Index first, const RpcaProblem::Piece& weights) {
        auto y = iterate.y.segment(first, weights.size()).array();
        y = (y - iterate.residual.segment(first, weights.size()).array()).min(weights).max(-weights);
        return 0.0;
      });
    }
    restoreResidual(iterate);
    iterate.proposal = Iterate::Proposal::Optimum;
  }

  /// The steps on S and Y. Y comes out within its bounds exactly, which the certificate needs.
  Sums finishPiece(Index first, const RpcaProblem::Piece& weights, Iterate& next) const {
    const Index paired = weights.size() / 2 * 2;
    Sums sums = finishEntries<2>(first, weights.data(), paired, next);
    if (paired == weights.size()) return sums;
    const Sums last = finishEntries<1>(first + paired, &weights[paired], 1, next);
    sums.head<kLargestMove>() += last.head<kLargestMove>();
    sums.tail<2>() = sums.tail<2>().max(last.tail<2>());
    return sums;
  }

  // In one pass, a register at a time.
  template <int kWidth>
  Sums finishEntries(Index first, const double* costs, Index count, Iterate& next) const {
    using Few = Eigen::Array<double, kWidth, 1>;
    const double* data = &rpca_.m()[first];
    double* lowRanks = &next.x[first];
    double* sparses = lowRanks + rpca_.size();
    double* ys = &next.y[first];
    double* residuals = &next.residual[first];
    const double sigma = sigma_;
    const double step = 1 / sigma_;
    const double relaxation = relaxation_;
    Eigen::Array<double, kWidth, kSums> sums = decltype(sums)::Zero();
    for (Index i = 0; i < count; i += kWidth) {
      const Few m = Few::Map(data + i);
      const Few weight = Few::Map(costs + i);
      const Few lowRank = Few::Map(residuals + i);
      const Few before = Few::Map(sparses + i);
      const Few yBefore = Few::Map(ys + i);
      const Few unclipped = yBefore + sigma * (relaxation * (lowRank - m) + (relaxation - 1) * before);
      const Few y = unclipped.min(weight).max(-weight);
      const Few sparse = (y - unclipped) * step;
      const Few residual = lowRank + sparse - m;
      Few::Map(lowRanks + i) = lowRank;
      Few::Map(sparses + i) = sparse;
      Few::Map(ys + i) = y;
      Few::Map(residuals + i) = residual;
      sums.col(kResidual) += residual.square();
      // The size of L, or of what it still lacks: outliers, however large, have no part in it.
      sums.col(kLowRank) += m.abs().min(lowRank.abs() + residual.abs()).square();
      sums.col(kMove) += (sparse - before).square();
      sums.col(kDual) += y.square();
      sums.col(kDualMove) += (y - yBefore).square();
      sums.col(kCost) += weight * sparse.abs();
      sums.col(kCostOfResidual) += weight * residual.abs();
      sums.col(kCostOfRest) += weight * (lowRank - m).abs();
      sums.col(kAlignment) += y * m;
      sums.col(kLargestMove) = sums.col(kLargestMove).max((sparse - before).abs());
      sums.col(kLargestResidual) = sums.col(kLargestResidual).max(residual.abs());
    }
    Sums total = sums.colwise().sum();
    total.tail<2>() = sums.template rightCols<2>().colwise().maxCoeff();
    return total;
  }

  // Of the observed entries, in a sample.
  double shareInS(const Iterate& iterate) const {
    const auto sample = Eigen::seq(0, rpca_.size() - 1, (rpca_.size() / 8192) | 1);
    const Eigen::ArrayXd weights = rpca_.weights()(sample);
    return static_cast<double>((weights * iterate.x.tail(rpca_.size())(sample).array() != 0).count()) /
           static_cast<double>((weights > 0).count());
  }

  RpcaProblem rpca_;
  StepScale scale_;
  SingularShrinkage shrinkage_;
  SigmaBalance balance_;
  double tolerance_;
  double sigma_;
  double factor_ = 1;  ///< of σ for the next epoch
  bool isPaperStop_;
  double swingShare_;  ///< of M's length, without its mean, which makes a video's residual look small

  SingularShrinkage polishing_{SvdKind::Exact, 0};
  double relaxation_ = 1;
  Index epochs_ = 0;
  Index nextTry_ = 0;
};

}  // namespace

std::unique_ptr<Algorithm> makeRpcaAdmm(const Model& model, const SolverOptions& options, Progress& progress) {
  const auto& [rpca, svd] = *model.as<LowRankPlusSparse>();
  return std::make_unique<RpcaAdmm>(model, rpca, svd.value_or(SvdKind::Randomized), options, progress);
}

}  // namespace pdscope
