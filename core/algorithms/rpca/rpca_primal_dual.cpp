#include "core/algorithms/primal_dual/block_primal_dual.h"
#include "core/algorithms/rpca/rpca_algorithms.h"
#include "core/algorithms/structures.h"

namespace pdscope {
namespace {

/// What one run keeps from one proximal step to the next.
struct RpcaProxState {
  SingularShrinkage shrinkage;
  Progress* progress;
  double nuclearNorm = kNaN;
  Vector subgradient = {};  ///< of g at x, as each block's last step showed it
};

class RpcaPenalty final : public Prox {
 public:
  RpcaPenalty(RpcaProblem rpca, RpcaProxState* state) : rpca_(std::move(rpca)), state_(state) {}

  void apply(Columns block, double step, View z) const override {
    if (state_ != nullptr) return applyWith(block, step, z, *state_);
    Progress uninterrupted;
    RpcaProxState state{{SvdKind::Exact, 0}, &uninterrupted, kNaN, Vector(2 * rpca_.size())};
    applyWith(block, step, z, state);
  }
  double value(const ConstView& x) const override {
    Progress uninterrupted;
    return singularValues(rpca_.asMatrix(x.data()), uninterrupted).sum() + rpca_.sparseCost(x);
  }
  double slope(const ConstView& /*x*/) const override { return rpca_.lambda; }

 private:
  void applyWith(Columns block, double step, View z, RpcaProxState& state) const {
    auto subgradient = state.subgradient.segment(block.first, block.count);
    subgradient = z;
    if (block.first == 0) state.nuclearNorm = state.shrinkage.apply(rpca_.asMatrix(z.data()), step, *state.progress);
    if (block.first + block.count > rpca_.size()) {
      auto sparse = z.tail(rpca_.size()).array();
      sparse -= sparse.min(step * rpca_.weights()).max(-step * rpca_.weights());
    }
    subgradient = (subgradient - z) / step;
  }

  RpcaProblem rpca_;
  RpcaProxState* state_;
};

class RpcaPrimalDual final : public Algorithm {
 public:
  RpcaPrimalDual(Model model, RpcaProblem rpca, SvdKind svd, const SolverOptions& options, Progress& progress)
      : rpca_(std::move(rpca)),
        state_{{svd, options.seed}, &progress, kNaN, Vector::Constant(2 * rpca_.size(), kNaN)},
        model_(withPenalty(std::move(model))),
        iteration_(model_, options, progress) {}

  Iterate advance(Index epoch, std::vector<Event>& events, Progress& progress) override {
    state_.progress = &progress;
    Iterate iterate = iteration_.advance(epoch, events, progress);
    iterate.average = iterate.averageResidual = {};  // measuring it would take an SVD of its own
    iterate.objective = state_.nuclearNorm + rpca_.sparseCost(iterate.x);
    iterate.residualLength = iterate.residual.norm();
    // The paper's measure. It is infinite until both blocks have had a step.
    const auto apart = state_.subgradient.head(rpca_.size()) - state_.subgradient.tail(rpca_.size());
    iterate.stationarity = std::isnan(apart[0]) ? kInfinity : apart.cwiseAbs().maxCoeff();
    iterate.svds = static_cast<double>(state_.shrinkage.calls());
    return iterate;
  }
  double sigma() const override { return iteration_.sigma(); }
  void setSteps(const Steps& steps) override { iteration_.setSteps(steps); }

 private:
  Model withPenalty(Model model) {
    model.g = std::make_shared<RpcaPenalty>(rpca_, &state_);
    return model;
  }

  RpcaProblem rpca_;
  RpcaProxState state_;
  Model model_;
  BlockPrimalDual iteration_;
};

}  // namespace

SharedProx rpcaPenalty(const RpcaProblem& rpca) { return std::make_shared<RpcaPenalty>(rpca, nullptr); }

std::unique_ptr<Algorithm> makeRpcaPrimalDual(const Model& model, const SolverOptions& options, Progress& progress) {
  const auto& [rpca, svd] = *model.as<LowRankPlusSparse>();
  return std::make_unique<RpcaPrimalDual>(model, rpca, svd.value_or(SvdKind::Exact), options, progress);
}

}  // namespace pdscope
