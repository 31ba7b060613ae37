#pragma once

#include <string>

#include "core/arrays/signal.h"

/// What the finest detail of a signal tells of its noise, and of samples that its sensor got wrong.
namespace pdscope {

struct NoiseLevel {
  double deviation = 0;
  std::string note = {};  ///< why it is more than most of the signal shows; empty for even, white noise
};

/// From the median of the finest detail. Gaps are passed over.
NoiseLevel noiseIn(const ConstView& samples, Extent extent);

/// The deviation of white noise in a sharp picture: from the high frequencies of those blocks whose low ones are
/// weakest, after Ponomarenko and others. Where too few blocks are free of gaps, it is measured in the finest detail.
/// NaN for a picture that is too small or too plain.
double noiseInFlatBlocks(const Vector& samples, Extent extent);

/// For each channel of a series that rests at one level and leaves it only upward, as a trace of spikes does: that
/// level. Empty unless all are such, and one of the levels is clearly not zero.
Vector baselinesOf(const Signal& traces);

/// Whether the samples are whole numbers from 0 up, whose noise has about the variance of their local mean.
bool looksLikeCounts(const Signal& blurred);

/// Makes missing the samples that are saturated, and single ones that are too sharp to have passed through the kernel,
/// such as hot pixels. Returns a note for each kind that it found.
std::vector<std::string> dropFaultySamples(Signal& blurred, const Matrix& kernel);

}  // namespace pdscope
