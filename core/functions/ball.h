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

  double value(const ConstView& /*x*/) const override { return 0; }

 private:
  double radius_;
};

}  // namespace pdscope
