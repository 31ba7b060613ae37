#pragma once

#include "core/algorithms/rpca/rpca_problem.h"
#include "core/run/termination/criterion.h"

namespace pdscope {

/// Proves a split optimal by a duality gap. Any Y with |Yᵢⱼ| ≤ λ and ‖Y‖₂ ≤ 1 bounds the optimum from below by −⟨Y, M⟩,
/// and any L bounds it from above by ‖L‖* + λ‖M − L‖₁.
class RpcaCriterion final : public TerminationCriterion {
 public:
  RpcaCriterion(RpcaProblem rpca, const Model& model, const SolverOptions& options)
      : TerminationCriterion(model, options), rpca_(std::move(rpca)) {}

  static double allowedResidual(const RpcaProblem& rpca, double tolerance) {
    return tolerance * rpca.ordinaryLength + 16 * kEpsilon * rpca.lengthOfM;
  }
  static double allowedGap(const RpcaProblem& rpca, double objective, double nuclearNorm, double tolerance);

  Status check(Index epoch, const Iterate& iterate, Progress& progress) override;
  Measures measure(const Iterate& iterate) const override;
  bool hasDiverged(const Iterate& iterate) const override {
    return iterate.residualLength > kDivergedResidual * rpca_.lengthOfM;
  }
  std::string advice(const Report& report, const SolverOptions& options, const Iterate& iterate) const override;

 private:
  bool closesGap(const Iterate& iterate, double tolerance, Progress& progress) const;

  RpcaProblem rpca_;
};

}  // namespace pdscope
