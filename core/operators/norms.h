#pragma once

#include <functional>

#include "core/operators/operator.h"

namespace pdscope {

/// The columns 0 … cols − 1 cut into blocks of one width, of which the last may be narrower; and then a tail.
struct Partition {
  Index cols = 0;
  Index width = 1;
  Index tail = 0;  ///< columns at the end that make one block of their own

  Index headCount() const { return (cols - tail + width - 1) / width; }
  Index count() const { return headCount() + (tail > 0 ? 1 : 0); }
  Columns block(Index i) const {
    const Index left = cols - tail - i * width;
    return left > 0 ? Columns{i * width, std::min(width, left)} : Columns{cols - tail, tail};
  }
};

/// Of a positive semidefinite matrix, from below: to about six digits, or as far as that many products go.
double largestEigenvalue(Index size, const std::function<Vector(const Vector&)>& apply, Index mostSteps = 400);

/// ‖Aᵢ‖², the largest eigenvalue of AᵢᵀAᵢ, to about six digits.
double squaredNorm(const Operator& a, Columns block, Progress& progress);

/// ‖Aᵢ‖² for every block.
Vector squaredNorms(const Operator& a, Partition blocks, Progress& progress);

}  // namespace pdscope
