#pragma once

#include "ui/session/run.h"

namespace pdscope {

/// Adds the rate of the paper's Theorem 1 to a plot of the feasibility gap over epochs: 1/√k for x, and 1/k for the
/// averaged iterate. The theorem gives no constant, so the line is placed to touch the plot's curves from above.
void addRateGuide(Plot& plot, bool ofAverage);

}  // namespace pdscope
