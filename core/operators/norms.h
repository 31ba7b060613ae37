#pragma once

#include <functional>

#include "core/operators/operator.h"
#include "core/operators/partition.h"

namespace pdscope {

/// Of a positive semidefinite matrix, from below: to about six digits, or as far as that many products go.
double largestEigenvalue(Index size, const std::function<Vector(const Vector&)>& apply, Index mostSteps = 400);

/// ‖Aᵢ‖², the largest eigenvalue of AᵢᵀAᵢ, to about six digits.
double squaredNorm(const Operator& a, Columns block, Progress& progress);

/// ‖Aᵢ‖² for every block.
Vector squaredNorms(const Operator& a, const Partition& blocks, Progress& progress);

}  // namespace pdscope
