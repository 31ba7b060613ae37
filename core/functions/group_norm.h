#pragma once

#include "core/functions/prox.h"

namespace pdscope {

/// Σ wₖ‖x_k‖₂ over groups that may have any entries. It must be given all of x at once.
class GroupNorm final : public Prox {
 public:
  /// `groups` has the group of each entry, and `weights` one number a group.
  GroupNorm(Indices groups, Vector weights) : groups_(std::move(groups)), weights_(std::move(weights)) {}

  void apply(Columns /*block*/, double step, View z) const override {
    const Eigen::ArrayXd lengths = lengthsOf(z);
    const Vector kept = (lengths > step * weights_.array()).select(1 - step * weights_.array() / lengths, 0);
    for (Index i = 0; i < z.size(); ++i) z[i] *= kept[groups_[i]];
  }

  double value(const ConstView& x) const override { return weights_.dot(lengthsOf(x)); }

  Vector lengthsOf(const ConstView& x) const override {
    Vector squares = Vector::Zero(weights_.size());
    for (Index i = 0; i < x.size(); ++i) squares[groups_[i]] += x[i] * x[i];
    return squares.cwiseSqrt();
  }

 private:
  Indices groups_;
  Vector weights_;
};

}  // namespace pdscope
