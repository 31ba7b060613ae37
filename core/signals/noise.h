#pragma once

#include <string>

#include "core/arrays/signal.h"

/// What the finest detail of a blurred signal tells of its noise, and of samples that its sensor got wrong.
namespace pdscope {

struct NoiseLevel {
  double deviation = 0;
  std::string note = {};  ///< why it is more than most of the signal shows; empty for even, white noise
};

/// From the median of the finest detail. Gaps are passed over.
NoiseLevel noiseIn(const ConstView& samples, Extent extent);

/// Makes missing the samples that are saturated, and single ones that are too sharp to have passed through the kernel,
/// such as hot pixels. Returns a note for each kind that it found.
std::vector<std::string> dropFaultySamples(Signal& blurred, const Matrix& kernel);

}  // namespace pdscope
