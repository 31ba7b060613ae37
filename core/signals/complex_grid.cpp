#include "core/signals/complex_grid.h"

#include <numeric>

namespace pdscope {

Indices gridStrides(const Indices& sides) {
  Indices strides(sides.size());
  std::exclusive_scan(sides.begin(), sides.end(), strides.begin(), Index{1}, std::multiplies());
  return strides;
}

ComplexVector gathered(const ComplexVector& values, const Indices& sides, const Indices& strides) {
  ComplexVector out(std::reduce(sides.begin(), sides.end(), Index{1}, std::multiplies()));
  Indices place(sides.size());
  Index from = 0;
  for (std::complex<double>& value : out) {
    value = values[from];
    for (std::size_t axis = 0; axis < sides.size(); ++axis) {
      from += strides[axis];
      if (++place[axis] < sides[axis]) break;
      from -= std::exchange(place[axis], 0) * strides[axis];
    }
  }
  return out;
}

Eigen::MatrixXcd planesAlong(const ComplexVector& values, const Indices& sides, Index axis) {
  const Index inner = gridStrides(sides)[axis];
  const Index length = sides[axis];
  const Index outer = values.size() / inner / length;
  return gathered(values, {inner, outer, length}, {1, inner * length, inner}).reshaped(inner * outer, length);
}

}  // namespace pdscope
