#pragma once

#include "core/models/tv/total_variation.h"
#include "core/solver/termination/fixed_point_criterion.h"

namespace pdscope {

/// Plain denoising is judged by its duality gap, and the rest as any composite is. All is measured on x alone.
class VariationCriterion final : public FixedPointCriterion {
 public:
  VariationCriterion(TotalVariation::Data data, double lambda, const Model& model, const SolverOptions& options);

  Status check(Index epoch, const Iterate& iterate, Progress& progress) override;
  Measures measure(const Iterate& iterate) const override;

 private:
  struct Point {
    Vector misfit;
    Vector jumps;
    double objective;
    double gap;  ///< NaN unless it is plain denoising
  };
  Point pointOf(const Iterate& iterate) const;

  TotalVariation::Data data_;
  double lambda_;
  bool isPlain_;
};

}  // namespace pdscope
