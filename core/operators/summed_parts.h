#pragma once

#include "core/operators/operator.h"

namespace pdscope {

/// A = [I | I]: x holds two parts of one size, and Ax is their sum.
class SummedParts final : public Operator {
 public:
  explicit SummedParts(Index size) : size_(size) {}

  Index rows() const override { return size_; }
  Index cols() const override { return 2 * size_; }
  void adjoint(Columns block, const ConstView& y, View out) const override {
    forEachPart(block, [&](Index row, Index place, Index count) { out.segment(place, count) = y.segment(row, count); });
  }
  void addProduct(Columns block, const ConstView& t, View out) const override {
    forEachPart(block,
                [&](Index row, Index place, Index count) { out.segment(row, count) += t.segment(place, count); });
  }
  OperatorStatistics statistics(const Vector& b, Progress& /*progress*/) const override {
    return {Vector::Ones(cols()), adjointProduct(b), nullptr};
  }
  std::optional<double> knownSquaredNorm(Columns block, Progress& /*progress*/) const override {
    return block.count > size_ ? 2 : 1;
  }
  bool defersStatistics() const override { return true; }
  double passCost() const override { return static_cast<double>(cols()); }

 private:
  template <class Visit>
  void forEachPart(Columns block, Visit visit) const {
    for (const Index start : {Index{0}, size_}) {
      const Index first = std::max(block.first, start);
      const Index end = std::min(block.first + block.count, start + size_);
      if (first < end) visit(first - start, first - block.first, end - first);
    }
  }

  Index size_;
};

}  // namespace pdscope
