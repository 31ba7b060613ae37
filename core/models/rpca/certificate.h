#pragma once

#include "core/models/rpca/split.h"
#include "core/solver/judge.h"

namespace pdscope {

/// Proves a split optimal by a duality gap. Any Y with |Yᵢⱼ| ≤ λ and ‖Y‖₂ ≤ 1 bounds the optimum from below by −⟨Y, M⟩,
/// and any L bounds it from above by ‖L‖* + λ‖M − L‖₁.
class SplitCertificate final : public Judge {
 public:
  /// `model` gives the objective and the truth.
  SplitCertificate(Split split, Model model) : split_(std::move(split)), model_(std::move(model)) {}

  static double allowedGap(double objective, double nuclearNorm, double tolerance);

  Status verdict(const Iterate& iterate, const SolverOptions& options, Progress& progress) const override;
  Measures measure(const Iterate& iterate) const override;
  std::string remarkOn(const Iterate& optimum) const override;

 private:
  bool closesGap(const Iterate& iterate, double tolerance, Progress& progress) const;

  Split split_;
  Model model_;
};

}  // namespace pdscope
