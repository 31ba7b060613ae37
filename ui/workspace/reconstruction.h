#pragma once

#include "ui/workspace/run.h"

namespace pdscope {

/// The last snapshot up to this epoch; for none, or one past the run's end, the newest. Null before the run starts.
std::shared_ptr<const Snapshot> snapshotAt(const RunState& state, std::optional<Index> epoch);

/// The picture of one iterate, which is the part of the plots that belongs to the model.
struct Reconstruction {
  Plot plot;
  QString tally;  ///< such as "180 found · 20 missed · 412 spurious"
  std::optional<Plot> aside = {};
};

/// Any of the pointers may be null.
Reconstruction reconstructionOf(const Subject* subject, const Run* run, const QString& label, const Snapshot* snapshot,
                                Index frame = 0);

}  // namespace pdscope
