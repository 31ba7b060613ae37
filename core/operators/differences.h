#pragma once

#include "core/linalg/basis.h"
#include "core/operators/structured_operator.h"

namespace pdscope {

/// The rule of D: each sample's next neighbour less itself, first down the columns and then, for an
/// image, across; in a volume, through the slices too. A sample at the far edge has a row of zeros.
struct Differences {
  Index axes() const { return extent.isVolume ? 3 : extent.width > 1 ? 2 : 1; }
  Index rows() const { return axes() * cols(); }
  Index cols() const { return extent.size(); }
  double squaredNorm(Columns block) const {
    const double across = axes() == 1 ? 0 : block.count > extent.height ? 4 : 2;
    return (block.count > 1 ? 4 : 2) + across + (!extent.isVolume ? 0 : block.count > extent.area() ? 4 : 2);
  }

  template <class Visitor>
  void forEntries(Columns block, Visitor visit) const {
    const Index size = cols();
    Index down = block.first % extent.height;
    Index across = block.first / extent.height % extent.width;
    for (Index j = 0, at = block.first; j < block.count; ++j, ++at) {
      if (down > 0) visit(j, at - 1, 1.0);
      if (down + 1 < extent.height) visit(j, at, -1.0);
      if (across > 0) visit(j, size + at - extent.height, 1.0);
      if (across + 1 < extent.width) visit(j, size + at, -1.0);
      if (extent.isVolume && at >= extent.area()) visit(j, 2 * size + at - extent.area(), 1.0);
      if (extent.isVolume && at + extent.area() < size) visit(j, 2 * size + at, -1.0);
      if (++down < extent.height) continue;
      down = 0;
      if (++across == extent.width) across = 0;
    }
  }

  Extent extent;
};

using DifferenceOperator = StructuredOperator<Differences>;

}  // namespace pdscope
