#include "core/algorithms/primal_dual/safe_region.h"

#include "core/operators/quantized_matrix.h"

namespace pdscope {

SafeRegion::SafeRegion(const LinearSystem& system, const Vector& deadZones)
    : system_(system), deadZones_(deadZones), typicalReach_(0.25 * deadZones.sum() / system.columnNorms().sum()) {}

void SafeRegion::follow(const Vector& y) {
  const bool calm = last_.size() > 0 && (y - last_).norm() < typicalReach_;
  last_ = y;
  if (holds() && (y - y_).norm() < typicalReach_) return;
  y_.resize(0);
  if (!calm) return;
  y_ = y;
  reach_ = system_.roughAdjoint(y);
  const double length = y.norm();
  for (Index j = 0; j < reach_.size(); ++j) {
    const double room = deadZones_[j] - std::abs(reach_[j]) - system_.quantized()->errorBound(j) * length;
    reach_[j] = room / (1.000001 * system_.columnNorms()[j]);
  }
}

}  // namespace pdscope
