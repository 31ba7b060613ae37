#pragma once

#include "core/linalg/products.h"
#include "core/operators/operator.h"

namespace pdscope {

class DenseOperator final : public Operator {
 public:
  explicit DenseOperator(Matrix matrix) : DenseOperator(std::make_shared<const Matrix>(std::move(matrix))) {}
  explicit DenseOperator(std::shared_ptr<const Matrix> matrix)
      : matrix_(std::move(matrix)), rows_(matrix_->rows()), columns_(columnPointers(*matrix_)) {}
  /// Borrows numbers that go column by column, and that must outlive it.
  DenseOperator(const double* values, Index rows, Index cols)
      : rows_(rows), columns_(columnPointers(Matrix::Map(values, rows, cols))) {}
  /// From a pointer to each column. Those that point into `owned` are kept alive; the others must outlive it.
  DenseOperator(ColumnPointers columns, Index rows, std::shared_ptr<const Matrix> owned)
      : matrix_(std::move(owned)), rows_(rows), columns_(std::move(columns)) {}

  Index rows() const override { return rows_; }
  Index cols() const override { return std::ssize(columns_); }
  void adjoint(Columns block, const ConstView& y, View out) const override;
  void addProduct(Columns block, const ConstView& t, View out) const override;
  void adjointOfPair(Columns block, DualPair& y, View out) const override;
  void addProductToPair(Columns block, const ConstView& t, double vScale, double uScale, DualPair& y) const override;
  Matrix adjointOfMany(const Matrix& ys) const override;
  Vector adjointAt(IndexSpan columns, const ConstView& y) const override;
  void addProductAt(IndexSpan columns, const ConstView& t, View out) const override;
  Matrix gram(IndexSpan left, IndexSpan right) const override;
  OperatorStatistics statistics(const Vector& b, Progress& progress) const override;
  const ColumnPointers& columns() const { return columns_; }

 private:
  ColumnPointers pointersTo(IndexSpan columns) const;
  void dots(std::span<const double* const> columns, const double* y, View out) const;
  void combine(std::span<const double* const> columns, const ConstView& t, View out) const;

  std::shared_ptr<const Matrix> matrix_;  ///< null where the numbers are borrowed
  Index rows_;
  ColumnPointers columns_;
};

/// Enters column j into the statistics, and into the quantized copy unless that is null.
void measureColumn(Index j, const double* column, const Vector& b, OperatorStatistics& statistics,
                   QuantizedMatrix* quantized);

}  // namespace pdscope
