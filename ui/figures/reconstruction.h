#pragma once

#include "ui/session/run.h"

namespace pdscope {

/// The last snapshot up to this epoch; for none, or one past the run's end, the newest. Null before the run starts.
std::shared_ptr<const Snapshot> snapshotAt(const RunState& state, std::optional<Index> epoch);

/// Any of the pointers may be null.
Reconstruction reconstructionOf(const LoadedProblem* loaded, const Run* run, const QString& label,
                                const Snapshot* snapshot, Index frame = 0, Index view = 0);

}  // namespace pdscope
