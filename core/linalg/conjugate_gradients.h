#pragma once

#include <utility>

#include "core/base/types.h"

namespace pdscope {

/// That many steps toward the solution of Mx = b, from zero, for a positive semi-definite M that `apply` multiplies by.
/// Eigen's solver would need M as a class with traits of its own.
template <class Apply>
Vector conjugateGradients(Apply apply, Vector b, Index steps) {
  Vector x = Vector::Zero(b.size());
  Vector direction = b;
  const double first = b.squaredNorm();
  for (double left = first; steps > 0 && left > 1e-24 * first; --steps) {
    const Vector image = apply(direction);
    const double length = left / direction.dot(image);
    if (!std::isfinite(length)) break;
    x += length * direction;
    b -= length * image;
    const double before = std::exchange(left, b.squaredNorm());
    direction = b + left / before * direction;
  }
  return x;
}

}  // namespace pdscope
