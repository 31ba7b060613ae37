#pragma once

#include <numeric>

#include "core/operators/operator.h"

namespace pdscope {

/// Some rows of the identity: the known samples of a signal.
class Selection final : public Operator {
 public:
  /// The places ascend.
  Selection(Indices places, Index size) : places_(std::move(places)), size_(size) {}
  /// The identity.
  explicit Selection(Index size) : places_(size), size_(size) { std::iota(places_.begin(), places_.end(), 0); }

  Index rows() const override { return std::ssize(places_); }
  Index cols() const override { return size_; }

  void adjoint(Columns block, const ConstView& y, View out) const override {
    out.setZero();
    forEachRow(block, [&](Index row, Index j) { out[j] = y[row]; });
  }

  void addProduct(Columns block, const ConstView& t, View out) const override {
    forEachRow(block, [&](Index row, Index j) { out[row] += t[j]; });
  }

  void adjointOfPair(Columns block, DualPair& y, View out) const override {
    out.setZero();
    forEachRow(block, [&](Index row, Index j) { out[j] = y.v[y.first + row] + y.k * y.u[y.first + row]; });
  }

  void addProductToPair(Columns block, const ConstView& t, double vScale, double uScale, DualPair& y) const override {
    forEachRow(block, [&](Index row, Index j) {
      y.v[y.first + row] += vScale * t[j];
      y.u[y.first + row] += uScale * t[j];
    });
  }

  OperatorStatistics statistics(const Vector& b, Progress& /*progress*/) const override {
    return {adjointProduct(Vector::Ones(rows())), adjointProduct(b), nullptr};
  }

  std::optional<double> knownSquaredNorm(Columns /*block*/, Progress& /*progress*/) const override { return 1; }
  double passCost() const override { return static_cast<double>(rows()); }
  const Selection* asSelection() const override { return this; }

  const Indices& places() const { return places_; }
  /// Those that are not selected, ascending.
  Indices otherPlaces() const {
    Indices others;
    others.reserve(size_ - rows());
    for (Index at = 0, row = 0; at < size_; ++at) {
      if (row < rows() && places_[row] == at) {
        ++row;
      } else {
        others.push_back(at);
      }
    }
    return others;
  }

  /// All the samples, with NaN for those that are not selected.
  Vector withGaps(const ConstView& known) const {
    Vector samples = Vector::Constant(size_, kNaN);
    samples(IndexSpan(places_)) = known;
    return samples;
  }

 private:
  template <class Visit>
  void forEachRow(Columns block, Visit visit) const {
    for (Index row = rows() == size_ ? block.first : std::ranges::lower_bound(places_, block.first) - places_.begin();
         row < rows() && places_[row] < block.first + block.count; ++row)
      visit(row, places_[row] - block.first);
  }

  Indices places_;
  Index size_;
};

}  // namespace pdscope
