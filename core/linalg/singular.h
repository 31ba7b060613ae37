#pragma once

#include "core/base/progress.h"
#include "core/linalg/products.h"

/// Singular values of tall matrices, from their Gram matrices: the work is in products, and memory stays thin.
namespace pdscope {

struct RightSingular {
  Vector values;   ///< descending
  Matrix vectors;  ///< a column each
};

/// The singular values above `floor` and above rounding. Small ones are found afresh from what the large ones leave, so
/// that squaring costs them no accuracy.
RightSingular singularAbove(const ConstMatrixView& tall, double floor, Progress& progress);

/// Those above rounding, descending, for a matrix of any shape. The lower its rank, the quicker.
Vector singularValues(const ConstMatrixView& matrix, Progress& progress);

/// Whether ‖matrix‖₂ < bound, shown by a Cholesky factor of bound²I − MᵀM.
bool hasNormUnder(const ConstMatrixView& matrix, double bound);

}  // namespace pdscope
