#pragma once

#include "core/studies/path.h"
#include "ui/plots/plot.h"

namespace pdscope {

/// The largest entries of x against λ or δ, with a mark at the least error where that is known. The points come as
/// followPath gives them.
Plot pathPlot(const Problem& problem, const Regularization& parameter, std::span<const PathPoint> points);

}  // namespace pdscope
