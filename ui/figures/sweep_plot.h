#pragma once

#include "core/studies/sweep.h"
#include "ui/plots/plot.h"

namespace pdscope {

/// Every series has an entry for each point. `sigma` is marked, unless it is NaN.
Plot sweepPlot(const SigmaSweep& sweep, double sigma);

}  // namespace pdscope
