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

  bool differentiate(Columns /*block*/, double step, const ConstView& z, Eigen::Ref<Matrix> directions) const override {
    const Eigen::ArrayXd lengths = lengthsOf(z).cwiseMax(1e-300);
    const Eigen::ArrayXd taken = (step * weights_.array() / lengths).min(1);
    Vector radial(weights_.size());
    for (auto direction : directions.colwise()) {
      radial.setZero();
      for (Index i = 0; i < z.size(); ++i) radial[groups_[i]] += z[i] / lengths[groups_[i]] * direction[i];
      for (Index i = 0; i < z.size(); ++i) {
        const Index k = groups_[i];
        direction[i] = taken[k] < 1 ? (1 - taken[k]) * direction[i] + taken[k] * radial[k] * z[i] / lengths[k] : 0;
      }
    }
    return true;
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
