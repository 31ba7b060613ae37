#pragma once

#include "core/arrays/signal.h"

namespace pdscope {

/// The image as it is meant to be seen. `orientation` is the number from 1 to 8 that TIFF and EXIF give.
Signal uprightImage(Signal image, int orientation);

}  // namespace pdscope
