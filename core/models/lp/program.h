#pragma once

#include "core/arrays/array.h"
#include "core/functions/bounds.h"

namespace pdscope {

/// Minimise cᵀx + offset with x and Ax within their bounds, as the user gave it; a maximum has c and the offset
/// negated.
struct Program {
  /// From A, c, and b or row_lower and row_upper; and lower, upper, offset and sense where they are there.
  /// Throws an InputError that names the cause.
  static Program of(const Dataset& members, Progress& progress);

  /// Where the user wants a maximum, its value.
  double objectiveAt(const ConstView& x) const { return (maximises ? -1 : 1) * (c.dot(x) + offset); }

  SparseMatrix a;
  Vector c;
  Bounds columns;
  Bounds rows;
  double offset = 0;
  bool maximises = false;
  /// The solver works on diag(rowScale)·A·diag(columnScale), whose rows and columns are of like length.
  Vector rowScale = {};
  Vector columnScale = {};
};

}  // namespace pdscope
