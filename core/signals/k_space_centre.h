#pragma once

#include "core/signals/k_space.h"

namespace pdscope {

/// Turns `space` into fftshift(fft(ifftshift(x))). Without `shifts`, the data tells where its zero frequency and the
/// image's origin lie; `maps` help with the second, and may be empty. Returns a note on each change that it guessed.
std::vector<std::string> centreKSpace(KSpace& space, const ComplexVector& maps, std::optional<KSpaceShifts> shifts);

}  // namespace pdscope
