#pragma once

#include "core/base/types.h"

/// Products of dense matrices on the run-time kernels and all cores. Eigen's own would be tied to the build's
/// instruction set: in a portable build, at order 1000 on one core, it takes 1 to 1.8 times as long, and it
/// needs OpenMP for a second core.
namespace pdscope {

using ColumnPointers = std::vector<const double*>;
using MatrixView = Eigen::Ref<Matrix>;
using ConstMatrixView = Eigen::Ref<const Matrix>;

ColumnPointers columnPointers(const ConstMatrixView& matrix);

/// leftᵀ·right, for columns of `size` numbers. Passing one object twice halves the work.
Matrix crossProduct(const ColumnPointers& left, const ColumnPointers& right, Index size);
Matrix crossProduct(const ConstMatrixView& left, const ConstMatrixView& right);

/// out += left·right
void addMatrixProduct(const ConstMatrixView& left, const ConstMatrixView& right, MatrixView out);

Matrix matrixProduct(const ConstMatrixView& left, const ConstMatrixView& right);

/// How many columns of `rows` numbers make a piece of work worth handing to another thread.
inline Index columnsPerTask(Index rows) { return std::max<Index>(4, (65536 / std::max<Index>(rows, 1)) & ~Index{3}); }

}  // namespace pdscope
