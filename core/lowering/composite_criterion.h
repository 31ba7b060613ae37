#pragma once

#include "core/lowering/composite_form.h"
#include "core/run/termination/criterion.h"

namespace pdscope {

/// For the composite form, from v and y alone. They are optimal when a proximal step against Kᵀy leaves v where it is,
/// and each yₖ is a subgradient of fₖ at Kₖv − bₖ. Plain denoising is held to its duality gap instead.
class CompositeCriterion final : public TerminationCriterion {
 public:
  CompositeCriterion(std::shared_ptr<const CompositeForm> form, const Model& model, const SolverOptions& options)
      : TerminationCriterion(model, options), form_(std::move(form)) {}

  Status check(Index epoch, const Iterate& iterate, Progress& progress) override;
  Measures measure(const Iterate& iterate) const override;
  std::string advice(const Report& report, const SolverOptions& options, const Iterate& iterate) const override;

 private:
  struct Point {
    Vector v;
    Vector misfit;               ///< Av − b
    std::vector<Vector> images;  ///< Kₖv − bₖ
  };
  struct Step {
    double sizeOfX;
    double slope;
    double move;      ///< the most that the proximal step moves an entry of v
    double rounding;  ///< how far the rounding of Kᵀy alone would move one

    double length() const { return sizeOfX / slope; }
  };

  Point pointAt(const Iterate& iterate) const;
  Vector sparseParts(const Point& point) const;
  double sizeOf(const Vector& v) const;
  Step stepFrom(const Point& point, const Vector& y) const;
  double dualityGap(const Point& point, const Vector& y) const;
  Status statusOfFixedPoint(const Point& point, const Vector& y);

  std::shared_ptr<const CompositeForm> form_;
  double largestSlope_ = 0;
  mutable double leastSize_ = kNaN;  ///< of x; measured when first needed
};

}  // namespace pdscope
