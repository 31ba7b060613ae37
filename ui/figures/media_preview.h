#pragma once

#include "core/arrays/array.h"
#include "ui/plots/plot.h"

namespace pdscope {

/// An array of a file as the picture, the sound or the video that it is; nothing for a plain table.
std::optional<Plot> mediaPreview(const Array& array, const Dataset& dataset);

}  // namespace pdscope
