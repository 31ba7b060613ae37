#pragma once

#include "core/base/types.h"

namespace pdscope {

/// A lower and an upper limit for each entry of a vector. Either may be infinite.
struct Bounds {
  /// How far each entry lies outside: negative below, and positive above.
  Vector excess(const ConstView& values) const { return values - values.cwiseMax(lower).cwiseMin(upper); }
  /// The limit that a positive or a negative slope pushes an entry against.
  double against(Index i, double slope) const { return slope > 0 ? lower[i] : upper[i]; }

  Vector lower;
  Vector upper;
};

}  // namespace pdscope
