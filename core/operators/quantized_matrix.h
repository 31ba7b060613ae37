#pragma once

#include "core/operators/operator.h"

namespace pdscope {

/// A dense matrix rounded to 16 bits a number: a quarter of the memory to read, with a known error.
/// It only ever rules columns out; whatever might matter is then computed from A itself.
class QuantizedMatrix {
 public:
  /// False when A stays in cache anyway, or the copy would not fit in memory.
  static bool pays(Index rows, Index cols);

  QuantizedMatrix(Index rows, Index cols);
  void setColumn(Index j, const double* column, double largestMagnitude);

  /// About Aⱼᵀ(v + k·u).
  double adjointOfPair(Index j, const DualPair& y) const;
  /// About AᵢᵀY.
  Matrix adjointOfMany(Columns block, const Eigen::Ref<const Matrix>& ys) const;
  /// About A_Sᵀy.
  Vector adjointAt(IndexSpan columns, const Vector& y) const;
  /// Those results are off by at most errorBound(j)·‖y‖₂.
  double errorBound(Index j) const { return units_[j] * errorInUnits_; }
  /// And typically by typicalError(j)·‖y‖₂.
  double typicalError(Index j) const { return 0.3 * units_[j]; }

 private:
  Eigen::Matrix<std::int16_t, Eigen::Dynamic, Eigen::Dynamic> entries_;
  Vector units_;
  double errorInUnits_;
};

}  // namespace pdscope
