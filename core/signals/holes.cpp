#include "core/signals/holes.h"

namespace pdscope {

PixelMarks missingPixels(const Signal& picture) {
  const Extent extent = picture.extent;
  PixelMarks missing = PixelMarks::Constant(extent.height, extent.width, false);
  for (Index channel = 0; channel < extent.channels; ++channel)
    missing =
        missing || Matrix::Map(&picture.samples[channel * extent.area()], extent.height, extent.width).array().isNaN();
  return missing;
}

std::pair<Index, Index> missingAtEnds(const ConstView& series) {
  const Index length = series.size();
  Index head = 0;
  Index tail = 0;
  while (head < length && std::isnan(series[head])) ++head;
  while (head + tail < length && std::isnan(series[length - 1 - tail])) ++tail;
  return {head, tail};
}

Index sideOfLargestHole(const PixelMarks& missing) {
  Index largest = 0;
  Indices sides(missing.rows() + 1);  // of the squares that end at each row of the last column
  for (Index j = 0; j < missing.cols(); ++j) {
    for (Index i = 0, diagonal = 0; i < missing.rows(); ++i) {
      const Index side = missing(i, j) ? 1 + std::min({diagonal, sides[i], sides[i + 1]}) : 0;
      diagonal = std::exchange(sides[i + 1], side);
      largest = std::max(largest, side);
    }
  }
  return largest;
}

}  // namespace pdscope
