#pragma once

#include <Eigen/Cholesky>

#include "core/base/types.h"

namespace pdscope {

/// Anderson's extrapolation from iterates, a column each: the shares of all but the first, which sum to 1. They are
/// not finite where the iterates have stopped.
inline Vector andersonShares(const Matrix& history) {
  const Index depth = history.cols() - 1;
  const Matrix moves = history.rightCols(depth) - history.leftCols(depth);
  Matrix gram = moves.transpose().lazyProduct(moves);
  gram.diagonal().array() += 1e-12 * gram.trace();
  const Vector shares = gram.llt().solve(Vector::Ones(depth));
  return shares / shares.sum();
}

}  // namespace pdscope
