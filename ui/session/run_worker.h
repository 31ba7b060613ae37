#pragma once

#include "ui/session/jobs.h"
#include "ui/session/run.h"
#include "ui/session/run_control.h"
#include "ui/session/turns.h"

namespace pdscope {

/// A history keeps each of the first 1,024 epochs, and this many of every doubling after that.
inline constexpr Index kRecordsPerDoubling = 512;

/// One run, as its worker is given it.
struct RunRequest {
  std::shared_ptr<const LoadedProblem> loaded;
  Settings settings;
  std::shared_ptr<const Result> start = nullptr;  ///< an earlier answer to begin at
  bool followsDrag = false;                       ///< fewer frames and, on a large problem, fewer records
  std::shared_ptr<Turns> turns = std::make_shared<Turns>();
  std::shared_ptr<RunControl> control = std::make_shared<RunControl>();
};

/// Solves to the end on the calling thread, and calls `show`, with the settings in force, once a frame at most.
void solveLive(const RunRequest& order, Job& job, const std::function<void(RunState, const Settings&)>& show);

}  // namespace pdscope
