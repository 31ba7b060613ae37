#pragma once

#include "core/algorithms/primal_dual/block_order.h"
#include "core/algorithms/primal_dual/primal_dual.h"
#include "core/algorithms/primal_dual/sigma_balance.h"
#include "core/algorithms/step_sizes.h"

namespace pdscope {

/// PDA, Block and Coordinate: the paper's iteration, with nothing added but those of its own generalisations that the
/// model and the options ask for. The model must outlive this.
class BlockPrimalDual final : public Algorithm {
 public:
  BlockPrimalDual(const Model& model, const SolverOptions& options, Progress& progress);

  Iterate advance(Index epoch, std::vector<Event>& events, Progress& progress) override;
  double sigma() const override { return method_.sigma(); }
  void setSteps(const Steps& steps) override;

 private:
  Vector tau(double sigma) const { return blockSteps(steps_, sigma, limits_.squaredNorms, limits_.lipschitz); }
  void adaptSigma(const Iterate& reached, const Vector& before);
  void restartIfDue(Index epoch, std::vector<Event>& events);

  const Model& model_;
  StepLimits limits_;
  StepScale scale_;
  Steps steps_;
  BlockOrder order_;
  PrimalDual method_;
  /// Where the varying steps last began; nothing where they are fixed, or never restart.
  std::optional<Start> anchor_;
  double sigmaAtAnchor_ = 0;
  bool mayAdapt_;
  std::optional<SigmaBalance> balance_;
};

}  // namespace pdscope
