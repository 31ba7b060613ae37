#pragma once

#include <memory>

#include "core/functions/prox.h"

namespace pdscope {

/// cᵀx on lower ≤ x ≤ upper, where a bound may be infinite.
class LinearCost final : public Prox {
 public:
  /// On x ≥ 0, for the entries of a matrix that is not copied.
  explicit LinearCost(std::shared_ptr<const Matrix> cost) : cost_(std::move(cost)) {}
  LinearCost(const Vector& cost, Vector lower, Vector upper)
      : cost_(std::make_shared<const Matrix>(cost)), lower_(std::move(lower)), upper_(std::move(upper)) {}

  void apply(Columns block, double step, View z) const override {
    const auto moved = z - step * cost().segment(block.first, block.count);
    if (lower_.size() == 0) {
      z = moved.cwiseMax(0);
    } else {
      z = moved.cwiseMax(lower_.segment(block.first, block.count)).cwiseMin(upper_.segment(block.first, block.count));
    }
  }

  void prefetch(Index entry) const override { __builtin_prefetch(cost_->data() + entry); }

  /// An infinite cost keeps its entry at zero, where it adds nothing.
  double value(const ConstView& x) const override { return (x.array() != 0).select(cost(), 0).dot(x); }

 private:
  Eigen::Map<const Vector> cost() const { return {cost_->data(), cost_->size()}; }

  std::shared_ptr<const Matrix> cost_;
  Vector lower_;
  Vector upper_;
};

}  // namespace pdscope
