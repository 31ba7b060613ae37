#pragma once

#include "core/base/progress.h"

namespace pdscope {

/// V(:, order) = basis·coefficients, but for what lies under the threshold.
struct Orthonormalized {
  Matrix basis;         ///< orthonormal columns, as many as the rank
  Matrix coefficients;  ///< upper trapezoidal
  Indices order;
};

/// A rank-revealing QR by pivoted block Gram–Schmidt: unlike Eigen's, it runs on matrix products and can be cancelled.
/// Column j counts as dependent once no more than negligible[j] of its length is left.
Orthonormalized orthonormalize(Matrix vectors, Vector negligible, const char* stage, Progress& progress);

}  // namespace pdscope
