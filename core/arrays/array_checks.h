#pragma once

#include <string_view>

#include "core/arrays/array.h"
#include "core/functions/bounds.h"

namespace pdscope {

/// Each throws an InputError that begins with `role`, and names the place and the cause.

/// Real or complex, with two axes at most, and not empty.
void requireNumbers(const Array& array, std::string_view role);
void requireRealNumbers(const Array& array, std::string_view role);
/// Refuses a size whose squares would leave the range of a double.
void requireOrdinaryScale(double size, std::string_view role);
/// Of finite numbers of ordinary scale. `firstColumn` is where `values` lies in the user's array.
void requireFinite(const Eigen::Ref<const Matrix>& values, std::string_view role, Index firstColumn = 0);

Array::Dense finiteMatrix(const Array& array, std::string_view role, Progress& progress);
/// From a row or a column.
Vector finiteVector(const Array& array, std::string_view role, Progress& progress);
/// Likewise, of the `size` that the shape of `owner` calls for.
Vector finiteVector(const Array& array, std::string_view role, Index size, const Array& owner, Progress& progress);
/// With zeros in their place, for the checks above.
Array withoutInfinities(const Array& array, std::string_view role, Progress& progress);
/// Like finiteVector, but an entry may be infinite.
Vector extendedVector(const Array& array, std::string_view role, Index size, const Array& owner, Progress& progress);

/// One for each column of `a`, and none negative. An infinite one excludes its column.
Vector checkedWeights(const Array& weights, const Array& a, Progress& progress);

/// That each lower bound is under its upper one. `names` may be null.
void requireOrder(const Bounds& bounds, const char* noun, const Array* names);

/// A dense array as one column.
Array flattened(Array array);

}  // namespace pdscope
