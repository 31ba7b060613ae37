#pragma once

#include "core/operators/differences.h"

namespace pdscope {

/// DᵀD for the differences D: each sample less its neighbours, summed over those that it has.
class Laplacian final : public Operator {
 public:
  explicit Laplacian(Extent extent) : extent_(extent) {}

  Index rows() const override { return extent_.size(); }
  Index cols() const override { return extent_.size(); }
  void adjoint(Columns block, const ConstView& y, View out) const override {
    out.setZero();
    if (block.count == cols()) return addProduct(block, y, out);
    forNeighbours(block, [&](Index j, Index other) { out[j] += y[block.first + j] - y[other]; });
  }
  void addProduct(Columns block, const ConstView& t, View out) const override {
    if (block.count < cols()) {
      return forNeighbours(block, [&](Index j, Index other) {
        out[block.first + j] += t[j];
        out[other] -= t[j];
      });
    }
    for (const auto& [stride, slab] : axes()) {
      for (Index first = 0; first < cols() && stride < slab; first += slab) {
        const auto rise = t.segment(first + stride, slab - stride) - t.segment(first, slab - stride);
        out.segment(first, slab - stride) -= rise;
        out.segment(first + stride, slab - stride) += rise;
      }
    }
  }
  void adjointOfPair(Columns block, DualPair& y, View out) const override {
    if (block.count == cols()) return Operator::adjointOfPair(block, y, out);
    out.setZero();
    const auto at = [&y](Index row) { return y.v[y.first + row] + y.k * y.u[y.first + row]; };
    forNeighbours(block, [&](Index j, Index other) { out[j] += at(block.first + j) - at(other); });
  }

  void addProductToPair(Columns block, const ConstView& t, double vScale, double uScale, DualPair& y) const override {
    if (block.count == cols()) return Operator::addProductToPair(block, t, vScale, uScale, y);
    const auto add = [&](Index row, double value) {
      y.v[y.first + row] += vScale * value;
      y.u[y.first + row] += uScale * value;
    };
    forNeighbours(block, [&](Index j, Index other) {
      add(block.first + j, t[j]);
      add(other, -t[j]);
    });
  }

  OperatorStatistics statistics(const Vector& b, Progress& /*progress*/) const override {
    Vector counts = Vector::Zero(cols());
    forNeighbours(all(), [&](Index j, Index) { ++counts[j]; });
    return {(counts.array() * (counts.array() + 1)).sqrt(), adjointProduct(b), nullptr};
  }
  std::optional<double> knownSquaredNorm(Columns block, Progress& /*progress*/) const override {
    const auto neighbours = static_cast<double>(2 * Differences{extent_}.axes());
    return block.count == 1 ? neighbours * (neighbours + 1) : 4 * neighbours * neighbours;
  }
  double passCost() const override { return 8.0 * static_cast<double>(cols()); }

 private:
  /// For each, the distance between neighbours, and the length of a run of samples that it does not leave.
  std::array<std::pair<Index, Index>, 3> axes() const {
    return {{{1, extent_.height},
             {extent_.height, extent_.area()},
             {extent_.area(), extent_.isVolume ? extent_.size() : extent_.area()}}};
  }

  template <class Visit>
  void forNeighbours(Columns block, Visit visit) const {
    for (const auto& [stride, slab] : axes()) {
      for (Index j = 0, at = block.first; j < block.count; ++j, ++at) {
        if (at % slab >= stride) visit(j, at - stride);
        if (at % slab + stride < slab) visit(j, at + stride);
      }
    }
  }

  Extent extent_;
};

}  // namespace pdscope
