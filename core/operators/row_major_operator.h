#pragma once

#include <mutex>

#include "core/operators/dense_operator.h"

namespace pdscope {

/// A borrowed matrix whose numbers go row by row. A product with all of it is as quick as for a DenseOperator. A single
/// column has a number in each row, and is slow to read. The solvers come back to the same few columns, so it keeps
/// copies of those, up to 10 MB.
class RowMajorOperator final : public Operator {
 public:
  /// The numbers must outlive it.
  RowMajorOperator(const double* values, Index rows, Index cols)
      : transposed_(values, cols, rows), byRows_(values, cols, rows), copies_(cols) {}

  Index rows() const override { return byRows_.cols(); }
  Index cols() const override { return byRows_.rows(); }
  void adjoint(Columns block, const ConstView& y, View out) const override;
  void addProduct(Columns block, const ConstView& t, View out) const override;
  Vector adjointAt(IndexSpan columns, const ConstView& y) const override;
  void addProductAt(IndexSpan columns, const ConstView& t, View out) const override;
  Matrix gram(IndexSpan left, IndexSpan right) const override;
  OperatorStatistics statistics(const Vector& b, Progress& progress) const override;

 private:
  Matrix copyOf(IndexSpan columns) const;
  /// Those columns as an operator. It copies the ones that have no copy yet, and keeps them if allowed and if there is
  /// room. Its products are the same either way, so no result depends on what ran before.
  DenseOperator denseColumns(IndexSpan columns, bool mayKeep = true) const;
  ColumnPointers partsOfRows(Columns block) const {
    return columnPointers(byRows_.middleRows(block.first, block.count));
  }

  DenseOperator transposed_;
  Eigen::Map<const Matrix> byRows_;  ///< Aᵀ

  mutable std::mutex mutex_;
  mutable ColumnPointers copies_;                            ///< for each column; null where none is kept
  mutable std::vector<std::shared_ptr<const Matrix>> kept_;  ///< owns what copies_ points to
  mutable Index keptColumns_ = 0;
};

}  // namespace pdscope
