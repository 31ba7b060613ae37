#pragma once

#include "core/functions/prox.h"

namespace pdscope {

/// ‖x − point‖₁
class L1Distance final : public Prox {
 public:
  explicit L1Distance(Vector point) : point_(std::move(point)) {}

  void apply(Columns block, double step, View z) const override {
    z = point_.segment(block.first, block.count).array().max(z.array() - step).min(z.array() + step);
  }

  double value(const ConstView& x) const override { return (x - point_).lpNorm<1>(); }

 private:
  Vector point_;
};

}  // namespace pdscope
