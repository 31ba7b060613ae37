#pragma once

#include "core/linalg/basis.h"
#include "core/operators/operator.h"

namespace pdscope {

/// The extent of an x whose convolution with the kernel, where that needs no sample beyond the edge, has this one.
inline Extent extentBeforeBlur(Extent blurred, const Matrix& kernel) {
  return {blurred.height + kernel.rows() - 1, blurred.width + kernel.cols() - 1, blurred.channels};
}

/// That convolution, channel by channel. Nothing wraps around.
std::shared_ptr<const Operator> convolutionWith(const Matrix& kernel, Extent blurred);

}  // namespace pdscope
