#pragma once

#include "core/algorithms/common/l1_system.h"

namespace pdscope {

/// m·log(‖Ax − b‖²/m) + 2·nnz(x)·log n, the lower the better. A non-zero must explain more of b than the best of
/// n columns of pure noise would.
double informationCriterion(const LinearSystem& system, const Vector& x, const Vector& residual);

/// Takes away the shrinkage of the ℓ1 norm by least squares on the support of x, then drops and adds columns.
/// Each of these is kept only if it lowers the criterion.
Vector refit(const L1System& problem, const Vector& x);

}  // namespace pdscope
