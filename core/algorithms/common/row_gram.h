#pragma once

#include "core/linalg/cholesky.h"
#include "core/run/model.h"

namespace pdscope {

/// Solves AAᵀu = r for a model's A, slack included. Orthogonal rows need only a division, a stored A of moderate height
/// is factored once, and any other takes conjugate gradients.
class RowGram {
 public:
  /// The model must outlive this.
  RowGram(const Model& model, Progress& progress);

  /// Where the rows depend on each other, the least-squares part of r counts.
  Vector solve(const Vector& r, Progress& progress);
  /// The multiply-adds so far.
  double arithmetic() const { return arithmetic_; }

 private:
  Vector times(const Vector& u);
  bool findsOrthogonalRows();
  void factor(const Matrix& gram);
  Vector iterate(const Vector& r, Progress& progress);

  const Operator& a_;
  Vector diagonal_;  ///< empty unless the rows are orthogonal
  Cholesky factor_;
  Indices kept_;       ///< the independent rows, in the factor's order
  Indices dependent_;  ///< the others
  Matrix shares_;      ///< C, which gives each of those from the kept ones
  Cholesky ofShares_;  ///< I + CCᵀ
  Vector left_;        ///< what the last conjugate gradients left of their right-hand side
  double arithmetic_ = 0;
};

}  // namespace pdscope
