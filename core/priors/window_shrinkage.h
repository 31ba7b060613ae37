#pragma once

#include "core/priors/prior.h"

namespace pdscope {

/// The local prior's weight at a frequency in half cycles a sample. The mean is free.
inline double weightOfFrequency(double frequency, double tilt) {
  constexpr double kMiddle = 0.3;
  return frequency > 0 ? std::pow(frequency / kMiddle, tilt) : 0;
}

/// For an image or a volume, real or complex: the mean over shifted tilings, by blocks of that side and of half of it,
/// of what a Wiener gain leaves of each block's DCT. The domain must have an estimate.
std::shared_ptr<const Shrinkage> blockShrinkage(const Domain& domain, Index side);

}  // namespace pdscope
