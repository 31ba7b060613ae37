#pragma once

#include "ui/workspace/jobs.h"
#include "ui/workspace/run.h"
#include "ui/workspace/run_control.h"

namespace pdscope {

/// Whether a history keeps this epoch: each of the first 1,024, and 512 of every doubling after that.
bool historyKeeps(Index epoch);

/// Solves to the end on the calling thread, and calls `show`, with the settings in force, once a frame at most.
/// Nothing but the end is shown in the first `quietSeconds`, so that a quick solve appears whole.
void solveLive(const Problem& problem, Settings settings, RunControl& control, Job& job, double quietSeconds,
               const std::function<void(RunState, const Settings&)>& show);

}  // namespace pdscope
