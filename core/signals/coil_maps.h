#pragma once

#include "core/signals/k_space.h"

namespace pdscope {

/// The sensitivity of each coil, from the fully sampled centre, by Uecker and others, "ESPIRiT: an eigenvalue approach
/// to autocalibrating parallel MRI". At a pixel the maps have length 1, or are zero where no signal comes from. Their
/// phase leaves the image nearly real. Throws an InputError where the centre is not sampled.
ComplexVector estimateCoilMaps(const KSpace& space, Progress& progress);

}  // namespace pdscope
