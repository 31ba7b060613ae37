#pragma once

#include "core/functions/prox.h"

namespace pdscope {

/// The constraint ‖x‖₂ ≤ radius. It must be given all its entries at once.
class Ball final : public Prox {
 public:
  explicit Ball(double radius) : radius_(radius) {}

  void apply(Columns /*block*/, double /*step*/, View z) const override {
    if (const double length = z.norm(); length > radius_) z *= radius_ / length;
  }

  bool differentiate(Columns /*block*/, double /*step*/, const ConstView& z,
                     Eigen::Ref<Matrix> directions) const override {
    const double length = z.norm();
    if (length < radius_) return true;
    const Vector outward = z.normalized();
    const Eigen::RowVectorXd radial = outward.transpose() * directions;
    directions = (length > 0 ? radius_ / length : 0) * (directions - outward * radial);
    return true;
  }

  double value(const ConstView& /*x*/) const override { return 0; }

  bool actsOnEntries() const override { return radius_ == 0; }

 private:
  double radius_;
};

}  // namespace pdscope
