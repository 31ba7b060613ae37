#pragma once

#include <Eigen/SparseCore>

#include "core/operators/operator.h"

namespace pdscope {

using SparseMatrix = Eigen::SparseMatrix<double>;

/// Every operation on a column costs that column's non-zeros.
class SparseOperator final : public Operator {
 public:
  /// The matrix must be in compressed form.
  explicit SparseOperator(std::shared_ptr<const SparseMatrix> matrix) : matrix_(std::move(matrix)) {}

  const std::shared_ptr<const SparseMatrix>& matrix() const { return matrix_; }

  Index rows() const override { return matrix_->rows(); }
  Index cols() const override { return matrix_->cols(); }
  void adjoint(Columns block, const ConstView& y, View out) const override;
  void addProduct(Columns block, const ConstView& t, View out) const override;
  void adjointOfPair(Columns block, DualPair& y, View out) const override;
  void addProductToPair(Columns block, const ConstView& t, double vScale, double uScale, DualPair& y) const override;
  Matrix adjointOfMany(const Matrix& ys) const override;
  Vector adjointAt(IndexSpan columns, const ConstView& y) const override;
  void addProductAt(IndexSpan columns, const ConstView& t, View out) const override;
  Matrix gram(IndexSpan left, IndexSpan right) const override;
  OperatorStatistics statistics(const Vector& b, Progress& progress) const override;
  /// An indexed multiply-add costs a few plain ones.
  double passCost() const override { return 4.0 * static_cast<double>(matrix_->nonZeros() + cols()); }

  bool canTranspose() const override { return true; }
  std::shared_ptr<const Operator> transposed(Progress& progress) const override;
  std::optional<std::span<const int>> patternOf(Index j) const override {
    return std::span(matrix_->innerIndexPtr() + matrix_->outerIndexPtr()[j],
                     matrix_->innerIndexPtr() + matrix_->outerIndexPtr()[j + 1]);
  }

 private:
  template <class Visitor>
  void forEntries(Index j, Visitor visit) const {
    const int* rowOf = matrix_->innerIndexPtr();
    const double* values = matrix_->valuePtr();
    const int end = matrix_->outerIndexPtr()[j + 1];
    for (int at = matrix_->outerIndexPtr()[j]; at < end; ++at) visit(rowOf[at], values[at]);
  }
  double dot(Index j, const double* y) const;
  void add(Index j, double scale, double* out) const;
  Index grain() const;

  std::shared_ptr<const SparseMatrix> matrix_;
};

}  // namespace pdscope
