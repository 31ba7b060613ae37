#pragma once

#include "core/arrays/signal.h"

namespace pdscope {

using PixelMarks = Eigen::Array<bool, Eigen::Dynamic, Eigen::Dynamic>;

/// The pixels that lack any of their channels.
PixelMarks missingPixels(const Signal& picture);

/// How many samples a series lacks before its first known one, and after its last.
std::pair<Index, Index> missingAtEnds(const ConstView& series);

/// The side of the largest square in which all pixels are marked.
Index sideOfLargestHole(const PixelMarks& missing);

}  // namespace pdscope
