#pragma once

#include "core/io/array.h"

namespace pdscope {

/// The matrix with values[k] at (rows[k], cols[k]), which must lie within `shape`. Repeated entries are summed, as
/// SciPy does. Unlike Eigen's setFromTriplets, this can be cancelled.
Array::Sparse sparseFromEntries(const Indices& shape, std::span<const double> rows, std::span<const double> cols,
                                std::span<const double> values, Progress& progress);

}  // namespace pdscope
