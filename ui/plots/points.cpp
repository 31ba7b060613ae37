#include "ui/plots/points.h"

#include <algorithm>
#include <bit>
#include <cstdint>

namespace pdscope {
namespace {

bool showsNonZeros(Series::Style style) {
  return style == Series::Style::Stems || style == Series::Style::Rings || style == Series::Style::Crosses;
}

std::vector<int> nonZerosOf(const double* values, int size) {
  constexpr int block = 8;
  std::vector<int> indices;
  for (int start = 0; start < size; start += block) {
    if (size - start >= block) {
      // Most blocks are all zero, and their bits say so without a branch for each entry.
      std::uint64_t bits = 0;
#pragma GCC unroll 8
      for (int i = 0; i < block; ++i) bits |= std::bit_cast<std::uint64_t>(values[start + i]);
      if (bits << 1 == 0) continue;
    }
    for (int i = start; i < std::min(start + block, size); ++i) {
      if (values[i] != 0) indices.push_back(i);
    }
  }
  return indices;
}

/// The first of 0, 1, … count − 1 that is not `before`, or count.
template <class Predicate>
int partitionPoint(int count, const Predicate& before) {
  int low = 0;
  while (low < count) {
    const int middle = low + (count - low) / 2;
    if (before(middle)) {
      low = middle + 1;
    } else {
      count = middle;
    }
  }
  return low;
}

}  // namespace

Points::Points(const Series& series) : x_(series.x), y_(series.y), sparse_(showsNonZeros(series.style)) {
  if (!y_) return;
  constexpr std::size_t most = std::numeric_limits<int>::max() - 8;
  size_ = static_cast<int>(std::min({y_->size(), x_ ? x_->size() : most, most}));
  if (sparse_) nonZeros_ = nonZerosOf(y_->data(), size_);
}

bool Points::describes(const Series& series) const {
  return x_ == series.x && y_ == series.y && sparse_ == showsNonZeros(series.style);
}

int Points::nearest(double value) const {
  const int after = partitionPoint(size_, [&](int i) { return x(i) < value; });
  return after == size_ || (after > 0 && value - x(after - 1) < x(after) - value) ? after - 1 : after;
}

int Points::placeFrom(double value) const {
  return partitionPoint(shownCount(), [&](int place) { return x(shown(place)) < value; });
}

}  // namespace pdscope
