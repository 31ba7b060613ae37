#pragma once

#include "ui/session/run.h"

namespace pdscope {

/// Both are slow for a large problem, and may be made on any thread. The run's model must have a dual view.

/// −Aᵀy between its bounds, at one of the run's snapshots.
Plot dualPlot(const LoadedProblem& loaded, const Run& run, const Snapshot& snapshot);
/// When each entry was non-zero.
Plot supportPlot(const LoadedProblem& loaded, const Run& run, const Snapshot& shown);

}  // namespace pdscope
