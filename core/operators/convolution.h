#pragma once

#include "core/linalg/basis.h"
#include "core/operators/operator.h"

namespace pdscope {

/// What an algorithm needs in order to take a blur apart.
struct ImageBlur {
  Matrix kernel;
  Extent blurred;
  const Selection* known = nullptr;  ///< of the blurred pixels; null for all
};

/// The extent of an x whose convolution with the kernel, where that needs no sample beyond the edge, has this one.
/// A kernel for a volume has its `depth` slices side by side.
inline Extent extentBeforeBlur(Extent blurred, const Matrix& kernel, Index depth = 1) {
  return {blurred.height + kernel.rows() - 1, blurred.width + kernel.cols() / depth - 1, blurred.channels + depth - 1,
          blurred.isVolume};
}

/// That convolution, channel by channel unless the kernel has depth. Nothing wraps around.
std::shared_ptr<const Operator> convolutionWith(const Matrix& kernel, Extent blurred, Index depth = 1);

}  // namespace pdscope
