#pragma once

#include <mutex>

#include "core/linalg/dct.h"
#include "core/operators/operator.h"

namespace pdscope {

/// Some rows of the n×n transform Φ.
struct DctRows {
  Indices rows;
  Index size = 0;
};

/// A = RΦ, never stored: wide blocks go through the FFT, narrow ones read their columns from a table of cosines.
class PartialDct final : public Operator {
 public:
  /// Products of a row and a column number must be exact in a double.
  static constexpr Index kMaxSize = 60'000'000;

  explicit PartialDct(DctRows selection);

  Index rows() const override { return frequencies_.size(); }
  Index cols() const override { return selection_.size; }
  void adjoint(Columns block, const ConstView& y, View out) const override;
  void addProduct(Columns block, const ConstView& t, View out) const override;
  Matrix gram(IndexSpan left, IndexSpan right) const override;
  OperatorStatistics statistics(const Vector& b, Progress& progress) const override;
  std::optional<double> knownSquaredNorm(Columns block, Progress& progress) const override;
  double passCost() const override;
  double gramCost(Index left, Index right) const override { return 4.0 * static_cast<double>(left * right); }
  bool isTransform() const override { return true; }
  bool suitsNarrowBlocks() const override { return true; }

 private:
  bool transformIsCheaper(Index columns) const;
  void readColumn(Index j, Vector& out) const;
  double columnProduct(Index i, Index j) const;
  void makeCosineSums() const;

  DctRows selection_;
  Vector frequencies_;
  Dct dct_;
  mutable std::once_flag cosinesMade_;
  mutable Vector cosines_;
  mutable std::once_flag sumsMade_;
  mutable Vector sums_;
};

}  // namespace pdscope
