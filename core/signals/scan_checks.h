#pragma once

#include "core/base/types.h"

namespace pdscope {

/// The faults that scans often have. Each column of `views` is one row of the detector, in one view.

/// The intensity of the beam where it misses the object, from the brighter edge of the detector.
double openBeamOf(const Matrix& views);

/// Fills in each value that is not finite, or that stands far out from both its neighbours. Returns how many there
/// were. Throws an InputError where a whole row is missing.
Index mendDeadPixels(Matrix& views);

/// These throw an InputError that names the cause: for intensities, and for a sinogram that is transposed.
void requireLineIntegrals(const Matrix& views);
void requireRowForEachAngle(const Matrix& views);

}  // namespace pdscope
