#pragma once

#include <memory>
#include <utility>

#include "core/functions/prox.h"

namespace pdscope {

/// g(x₁, x₂, …) = Σ fₖ(unitₖ·xₖ), for consecutive parts of x.
class SeparableSum final : public Prox {
 public:
  struct Part {
    SharedProx f;
    Index size;
    double unit = 1;
  };

  explicit SeparableSum(std::vector<Part> parts) : parts_(std::move(parts)) {}

  void apply(Columns block, double step, View z) const override {
    for (Index start = 0; const auto& [f, size, unit] : parts_) {
      const Index first = std::max(block.first, start);
      const Columns own{first - start, std::min(block.first + block.count, start + size) - first};
      start += size;
      if (own.count <= 0) continue;
      auto w = z.segment(first - block.first, own.count);
      if (unit == 1) {
        f->apply(own, step, w);
        continue;
      }
      const Vector before = unit * w;
      Vector after = before;
      f->apply(own, step * unit * unit, after);
      // What the map leaves alone must stay exactly, or round-off would pass for a multiplier.
      w = (after.array() == before.array()).select(w, after / unit);
    }
  }

  bool differentiate(Columns block, double step, const ConstView& z, Eigen::Ref<Matrix> directions) const override {
    for (Index start = 0; const auto& [f, size, unit] : parts_) {
      const Index first = std::max(block.first, start);
      const Columns own{first - start, std::min(block.first + block.count, start + size) - first};
      start += size;
      if (own.count > 0 && !f->differentiate(own, step * unit * unit, unit * z.segment(first - block.first, own.count),
                                             directions.middleRows(first - block.first, own.count)))
        return false;
    }
    return true;
  }

  double value(const ConstView& x) const override {
    double sum = 0;
    for (Index start = 0; const auto& [f, size, unit] : parts_)
      sum += f->value(unit * x.segment(std::exchange(start, start + size), size));
    return sum;
  }

 private:
  std::vector<Part> parts_;
};

}  // namespace pdscope
