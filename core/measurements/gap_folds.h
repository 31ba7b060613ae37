#pragma once

#include "core/measurements/measurement.h"

namespace pdscope {

/// Folds of a signal with gaps, in which known samples are hidden in runs or patches like the real gaps, and at
/// an end of a series where a real gap lies there. A signal of over `mostSamples` in a channel is cut down to excerpts
/// near its gaps. There are none when too little is known.
std::vector<HeldOut> foldsOfGaps(const Measurement& measurement, Index mostSamples, Index mostFolds);
/// One of the whole first channel, for what an excerpt cannot show.
std::vector<HeldOut> foldOfFirstChannel(const Measurement& measurement);

}  // namespace pdscope
