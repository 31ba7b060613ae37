#pragma once

#include "core/linalg/basis.h"

namespace pdscope {

/// The rule of D, times a factor: each sample's next neighbour less itself, first down the columns and then, for an
/// image, across. A sample at the far edge has a row of zeros.
struct Differences {
  Index axes() const { return extent.width > 1 ? 2 : 1; }
  Index rows() const { return axes() * cols(); }
  Index cols() const { return extent.size(); }
  double squaredNorm(Columns block) const {
    const double across = axes() == 1 ? 0 : block.count > extent.height ? 4 : 2;
    return factor * factor * ((block.count > 1 ? 4 : 2) + across);
  }

  template <class Visitor>
  void forEntries(Columns block, Visitor visit) const {
    const Index size = cols();
    Index down = block.first % extent.height;
    Index across = block.first / extent.height % extent.width;
    for (Index j = 0, at = block.first; j < block.count; ++j, ++at) {
      if (down > 0) visit(j, at - 1, factor);
      if (down + 1 < extent.height) visit(j, at, -factor);
      if (across > 0) visit(j, size + at - extent.height, factor);
      if (across + 1 < extent.width) visit(j, size + at, -factor);
      if (++down < extent.height) continue;
      down = 0;
      if (++across == extent.width) across = 0;
    }
  }

  Extent extent;
  double factor = 1;
};

}  // namespace pdscope
