#include "core/functions/line_variation.h"

#include <algorithm>

namespace pdscope {

void LineVariation::apply(double lambda, View z) {
  const Index size = z.size();
  // About the mean, and with λ no larger than what flattens everything, the sums below keep their digits.
  const double mean = z.mean();
  lambda = std::min(lambda, (z.array() - mean).abs().sum());
  knots_.resize(2 * size);
  ranges_.resize(size);
  Index left = size;
  Index right = size - 1;
  for (Index j = 0; j < size; ++j) {
    const double edge = j == 0 ? 0 : lambda;
    const double level = j + 1 == size ? 0 : -lambda;
    Knot low{0, 1, mean - z[j] - edge};
    for (; left <= right && low.slope * knots_[left].place + low.offset < level; ++left) {
      low.slope += knots_[left].slope;
      low.offset += knots_[left].offset;
    }
    Knot high{0, 1, mean - z[j] + edge};
    for (; left <= right && high.slope * knots_[right].place + high.offset > lambda; --right) {
      high.slope -= knots_[right].slope;
      high.offset -= knots_[right].offset;
    }
    ranges_[j] = {(level - low.offset) / low.slope, (lambda - high.offset) / high.slope};
    knots_[--left] = {ranges_[j].first, low.slope, low.offset + lambda};
    knots_[++right] = {ranges_[j].second, -high.slope, lambda - high.offset};
  }
  // Each entry is its successor, as far as its own range allows.
  double next = ranges_[size - 1].first;
  for (Index j = size - 1; j >= 0; --j) {
    next = std::min(std::max(next, ranges_[j].first), j + 1 == size ? kInfinity : ranges_[j].second);
    z[j] = next + mean;
  }
}

}  // namespace pdscope
