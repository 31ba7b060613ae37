#pragma once

#include <filesystem>

#include "core/cluster/communicator.h"
#include "core/loading/run_file.h"
#include "core/problem/problem.h"
#include "core/solver/solver.h"

namespace pdscope {

/// What the ranks keep of a run.
struct Persistence {
  enum class History { None, Thinned, EveryEpoch };

  History history = History::None;        ///< a record costs a pass over A
  std::filesystem::path checkpoint = {};  ///< resumed if it exists; only the first rank needs to see it
  double checkpointSeconds = 60;
  /// Called on the first rank, from a thread of its own, when a stop has to wait for a long epoch. It gets the last
  /// whole epoch, with the measures that need no pass over A. The launcher may kill the job at any moment from then on.
  std::function<void(const RunFile&)> rescue = nullptr;
};

/// Solves a sliced problem with PDA or Block, and gives every rank the outcome. `stop` may be cancelled on any one
/// rank; it and the time limit act between epochs. `observe` sees the start and every epoch. Throws a CollectiveError.
RunFile solveDistributed(const Communicator& communicator, const Problem& problem, const Settings& settings,
                         const Persistence& persistence, const Progress& stop,
                         const std::function<void(const Solver&)>& observe);

}  // namespace pdscope
