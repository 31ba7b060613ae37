#pragma once

#include "core/linalg/products.h"

namespace pdscope {

/// G = LLᵀ for a Gram matrix whose columns come and go. Eigen's factorisations can do neither, and are tied to the
/// build's instruction set.
class Cholesky {
 public:
  Index size() const { return size_; }

  /// Appends columns, given their products with the old ones (a row each) and with each other. Those that depend on
  /// the ones before are left out. Returns the positions, among the new ones, of those that were taken.
  Indices append(const Matrix& withOld, const Matrix& withNew);
  /// Appends one column, given L⁻¹ of its products with the old ones and its distance from their span.
  void appendRow(const Vector& row, double distance);
  void remove(Index position);

  /// L⁻¹v, L⁻ᵀv and G⁻¹v
  Vector solveLower(Vector v) const;
  Vector solveUpper(Vector v) const;
  Vector solve(Vector v) const { return solveUpper(solveLower(std::move(v))); }
  /// VG⁻¹, for many rows at once.
  Matrix solveRows(Matrix rows) const;

 private:
  void reserve(Index size);
  Indices appendSingly(const Matrix& withOld, const Matrix& withNew);
  void subtractEarlier(Index j, Index first, Index row, Index rows);

  Matrix lower_;
  Index size_ = 0;
};

/// By more than rounding. It factors the lower half in place, and ends at the first pivot that fails.
bool isPositiveDefinite(Matrix symmetric);

}  // namespace pdscope
