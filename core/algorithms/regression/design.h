#pragma once

#include "core/arrays/array.h"
#include "core/linalg/products.h"

namespace pdscope {

/// The design matrix X of a regression, with the products that several folds need at once.
class Design {
 public:
  /// From real, finite numbers. A mostly empty `a` stays sparse. Each column that is mostly filled loses its mean,
  /// which would otherwise cost digits; the `indicators` stay 0 and 1.
  Design(const Array& a, const std::vector<Columns>& indicators, Progress& progress);

  Index rows() const { return isSparse() ? sparse_.rows() : dense_.rows(); }
  Index cols() const { return shifts_.size(); }
  bool isSparse() const { return dense_.size() == 0; }
  /// Empty unless X is sparse.
  const SparseMatrix& sparse() const { return sparse_; }
  /// What was taken off each column.
  const Vector& shifts() const { return shifts_; }
  /// The numbers that are stored for these columns.
  double entriesIn(IndexSpan columns) const;
  IndexSpan all() const { return all_; }

  /// X_S·B
  Matrix product(IndexSpan columns, const Matrix& coefficients) const;
  /// X_SᵀV
  Matrix adjoint(IndexSpan columns, const Matrix& vectors) const;
  /// (X∘X)ᵀV
  Matrix adjointOfSquares(const Matrix& vectors) const;
  /// X_Lᵀ·diag(w)·X_R
  Matrix gram(IndexSpan left, IndexSpan right, const Vector& weights) const;
  /// Xᵀ·diag(w)·X over these rows alone. For a dense X.
  Matrix gramOfRows(IndexSpan rows, const Vector& weights) const;
  /// Xⱼᵀv
  double dot(Index j, const ConstView& v) const;
  /// Xⱼᵀ·diag(w)·Xⱼ
  double squaredNorm(Index j, const Vector& weights) const;
  /// v += scale·w∘Xⱼ
  void addWeighted(Index j, double scale, const Vector& weights, View v) const;

 private:
  void takeDense(const Matrix& values, const std::vector<bool>& mayShift, Progress& progress);
  void takeSparse(const SparseMatrix& values, const std::vector<bool>& mayShift);
  ColumnPointers pointersTo(IndexSpan columns, Index firstRow = 0) const;

  Matrix dense_;
  SparseMatrix sparse_;
  Vector shifts_;
  Indices all_;
};

}  // namespace pdscope
