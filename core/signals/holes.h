#pragma once

#include "core/arrays/signal.h"

namespace pdscope {

using PixelMarks = Eigen::Array<bool, Eigen::Dynamic, Eigen::Dynamic>;

/// The pixels that lack any of their channels.
PixelMarks missingPixels(const Signal& picture);

/// Of the largest square of marked pixels.
Index sideOfLargestHole(const PixelMarks& missing);

}  // namespace pdscope
