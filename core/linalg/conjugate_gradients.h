#pragma once

#include <utility>

#include "core/base/types.h"

namespace pdscope {

/// At most that many steps toward the solution of Mx = b, from zero, for a positive semi-definite M that `apply`
/// multiplies by. It leaves b − Mx in b, and ends once that has shrunk to `accuracy` of b. Eigen's solver would need M
/// as a class with traits of its own.
template <class Apply>
Vector conjugateGradients(Apply apply, Vector& b, Index steps, double accuracy = 1e-12) {
  Vector x = Vector::Zero(b.size());
  Vector direction = b;
  const double first = b.squaredNorm();
  for (double left = first; steps > 0 && left > accuracy * accuracy * first; --steps) {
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
