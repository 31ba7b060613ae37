#pragma once

#include "core/linear/operator.h"

namespace pdscope {

/// The columns 0 … cols − 1 cut into blocks of one width; the last may be narrower.
struct Partition {
  Index cols = 0;
  Index width = 1;

  Index count() const { return (cols + width - 1) / width; }
  Columns block(Index i) const { return {i * width, std::min(width, cols - i * width)}; }
};

/// ‖Aᵢ‖², the largest eigenvalue of AᵢᵀAᵢ, to about six digits.
double squaredNorm(const Operator& a, Columns block, Progress& progress);

/// ‖Aᵢ‖² for every block.
Vector squaredNorms(const Operator& a, Partition blocks, Progress& progress);

}  // namespace pdscope
