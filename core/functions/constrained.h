#pragma once

#include <memory>

#include "core/functions/bounds.h"
#include "core/functions/prox.h"

namespace pdscope {

/// f(x) + ½μ‖x‖², within bounds. With bounds, f must be a sum over single entries.
class Constrained final : public Prox {
 public:
  /// A null f is zero, and empty bounds are none. The ridge is on the first `ridged` entries, and f ignores the others.
  Constrained(SharedProx f, double ridge, Bounds bounds, Index ridged = std::numeric_limits<Index>::max())
      : f_(std::move(f)), ridge_(ridge), ridged_(ridged), bounds_(std::move(bounds)) {}

  void apply(Columns block, double step, View z) const override {
    if (ridge_ > 0) z.head(std::clamp<Index>(ridged_ - block.first, 0, block.count)) /= 1 + step * ridge_;
    if (f_) f_->apply(block, step / (1 + step * ridge_), z);
    if (bounds_.lower.size() == 0) return;
    z = z.cwiseMax(bounds_.lower.segment(block.first, block.count))
            .cwiseMin(bounds_.upper.segment(block.first, block.count));
  }

  bool differentiate(Columns block, double step, const ConstView& z, Eigen::Ref<Matrix> directions) const override {
    const Index ridged = std::clamp<Index>(ridged_ - block.first, 0, block.count);
    const double shrinkage = 1 + step * ridge_;
    Vector inner = z;
    inner.head(ridged) /= shrinkage;
    directions.topRows(ridged) /= shrinkage;
    if (f_ && !f_->differentiate(block, step / shrinkage, inner, directions)) return false;
    if (bounds_.lower.size() == 0) return true;
    if (f_) f_->apply(block, step / shrinkage, inner);
    for (Index j = 0; j < block.count; ++j) {
      if (inner[j] <= bounds_.lower[block.first + j] || inner[j] >= bounds_.upper[block.first + j])
        directions.row(j).setZero();
    }
    return true;
  }

  double value(const ConstView& x) const override {
    return (f_ ? f_->value(x) : 0) + ridge_ * x.head(std::min(ridged_, x.size())).squaredNorm() / 2;
  }

  bool holdsBack(Index j, double x, double gradient) const override {
    return bounds_.lower.size() > 0 && x == bounds_.against(j, gradient);
  }

 private:
  SharedProx f_;
  double ridge_;
  Index ridged_;
  Bounds bounds_;
};

}  // namespace pdscope
