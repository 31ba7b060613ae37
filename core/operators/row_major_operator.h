#pragma once

#include "core/operators/dense_operator.h"

namespace pdscope {

/// A borrowed matrix whose numbers go row by row. A product with all of it is as quick as for a DenseOperator. One with
/// a single column reads a number from each row, and takes several times as long.
class RowMajorOperator final : public Operator {
 public:
  /// The numbers must outlive it.
  RowMajorOperator(const double* values, Index rows, Index cols)
      : transposed_(values, cols, rows), byRows_(values, cols, rows) {}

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
  ColumnPointers partsOfRows(Columns block) const {
    return columnPointers(byRows_.middleRows(block.first, block.count));
  }

  DenseOperator transposed_;
  Eigen::Map<const Matrix> byRows_;  ///< Aᵀ
};

}  // namespace pdscope
