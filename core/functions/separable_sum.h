#pragma once

#include <algorithm>
#include <memory>

#include "core/functions/prox.h"

namespace pdscope {

/// g(v, w) = first(v) + second(unit·w), where v is the first `split` entries.
class SeparableSum final : public Prox {
 public:
  SeparableSum(std::shared_ptr<const Prox> first, Index split, std::shared_ptr<const Prox> second, double unit = 1)
      : first_(std::move(first)), second_(std::move(second)), split_(split), unit_(unit) {}

  void apply(Columns block, double step, View z) const override {
    const Index head = std::clamp<Index>(split_ - block.first, 0, block.count);
    if (head > 0) first_->apply({block.first, head}, step, z.head(head));
    if (head == block.count) return;
    auto w = z.tail(block.count - head);
    const Vector before = unit_ * w;
    Vector after = before;
    second_->apply({block.first + head - split_, w.size()}, step * unit_ * unit_, after);
    // What the map leaves alone must stay exactly, or rounding would pass for a multiplier.
    w = (after.array() == before.array()).select(w, after / unit_);
  }

  double value(const ConstView& x) const override {
    return first_->value(x.head(split_)) + second_->value(unit_ * x.tail(x.size() - split_));
  }

 private:
  std::shared_ptr<const Prox> first_;
  std::shared_ptr<const Prox> second_;
  Index split_;
  double unit_;
};

}  // namespace pdscope
