#pragma once

#include "core/run/termination/criterion.h"

namespace pdscope {

/// For any g: x is optimal when Ax = b and a proximal step against Aᵀy leaves x where it is. Both are measured in the
/// sizes that x and y themselves have, so g need tell nothing but its proximal map.
class FixedPointCriterion : public TerminationCriterion {
 public:
  /// Of an entry of x, and of a subgradient of g.
  struct Sizes {
    double x;
    double gradient;
  };

  /// A size that is known is better than one that is measured, which a single large entry can set. Zero is for unknown.
  FixedPointCriterion(const Model& model, const SolverOptions& options, Sizes known = {})
      : TerminationCriterion(model, options), known_(known), longestColumn_(model.system->columnNorms().maxCoeff()) {}

  /// For Model::criterion.
  static std::unique_ptr<TerminationCriterion> make(const Model& model, const SolverOptions& options) {
    return std::make_unique<FixedPointCriterion>(model, options);
  }

  Status check(Index epoch, const Iterate& iterate, Progress& progress) override;
  Measures measure(const Iterate& iterate) const override;

 private:
  struct Step {
    Sizes sizes;
    double length;
    double move;
  };
  Step stepFrom(const Iterate& iterate) const;

  Sizes known_;
  double longestColumn_;
  // Where the optimum has x = 0 or y = 0, a small share of what the run has seen stands in for that size.
  Sizes largest_{};
};

}  // namespace pdscope
