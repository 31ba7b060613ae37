#pragma once

#include "core/validation/contest.h"

namespace pdscope {

/// The priors that best predict known samples of a signal with gaps, when those are hidden from them.
Tuning tuningOfGaps(const Measurement& measurement, const TuningWishes& wishes, const Stopwatch& clock,
                    Progress& progress);

/// The first prior of that family that is worth trying on such a signal. There is one for Interpolation and Windows.
const Prior& firstOf(PriorFamily family, const Domain& domain);

}  // namespace pdscope
