#pragma once

#include "core/operators/linear_system.h"

namespace pdscope {

/// A recent y, with how far y may move from it before each zero entry of x could leave zero. Late in a run y hardly
/// moves, and most columns need not be read at all.
class SafeRegion {
 public:
  /// The system must have a quantized copy. It and the dead zones must outlive this.
  SafeRegion(const LinearSystem& system, const Vector& deadZones);

  /// Call once an epoch. It moves here, at the cost of a pass over the quantized copy, when that promises to pay.
  void follow(const Vector& y);

  bool holds() const { return y_.size() > 0; }
  const Vector& y() const { return y_; }
  /// Whether |Aⱼᵀy| is inside the dead zone for every y within `distance` of the anchor.
  bool rulesOut(Index j, double distance) const { return distance < reach_[j]; }

 private:
  const LinearSystem& system_;
  const Vector& deadZones_;
  double typicalReach_;
  Vector last_;
  Vector y_;
  Vector reach_;
};

}  // namespace pdscope
