#pragma once

#include "core/solver/termination/criterion.h"

namespace pdscope {

/// For any g: x is optimal when Ax = b and a proximal step against Aᵀy leaves x where it is. Both are measured in the
/// sizes that x and y themselves have, so g need tell nothing but its proximal map.
class FixedPointCriterion : public TerminationCriterion {
 public:
  /// `sizeOfX` serves where a large common offset would flatter the largest entry of x.
  FixedPointCriterion(const Model& model, const SolverOptions& options, double sizeOfX = kNaN)
      : TerminationCriterion(model, options),
        sizeOfX_(sizeOfX),
        longestColumn_(model.system->columnNorms().maxCoeff()) {}

  /// For Model::judge.
  static std::unique_ptr<TerminationCriterion> make(const Model& model, const SolverOptions& options) {
    return std::make_unique<FixedPointCriterion>(model, options);
  }

  Status check(Index epoch, const Iterate& iterate, Progress& progress) override;
  Measures measure(const Iterate& iterate) const override;

 private:
  struct Step {
    double sizeOfX;
    double length;
    double move;
  };
  Step stepFrom(const Iterate& iterate) const;

  double sizeOfX_;
  double longestColumn_;
  // Where the optimum has x = 0 or y = 0, a small share of what the run has seen stands in for that size.
  double largestX_ = 0;
  double largestY_ = 0;
};

}  // namespace pdscope
