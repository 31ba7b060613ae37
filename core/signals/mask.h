#pragma once

#include "core/arrays/signal.h"

namespace pdscope {

/// Makes missing the places where the mask is zero, NaN or black or, with `marksMissing`, the others. Strokes that were
/// drawn in colour on white, or in anything but white on a clear layer, are missing either way. So is the soft rim of
/// a stroke, unless the mask `isLossy`, as a JPEG is. Returns a note for each such choice.
std::vector<std::string> applyMask(Signal& signal, const Signal& mask, bool marksMissing, bool isLossy = false);

}  // namespace pdscope
