#pragma once

#include "core/linalg/basis.h"

namespace pdscope {

/// Fills each NaN as people would without this program: a series by straight lines, and an image or a volume by the
/// biharmonic equation. `times` is null where they are even. A channel without a sample becomes zero.
Vector interpolated(Vector samples, Extent extent, const Vector* times = nullptr);

}  // namespace pdscope
