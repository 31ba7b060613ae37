#pragma once

#include "ui/session/replay.h"

namespace pdscope {

/// A replay as a workspace stores it. Sparse iterates go into `entries`, and dense ones into `iterates`.
struct ReplayTables {
  /// `size` is the length of x.
  static ReplayTables of(const Replay& replay, Index size);
  /// Throws an InputError where the tables do not fit a run of that many epochs, with x and y of those lengths.
  Replay toReplay(Index size, Index sizeOfY, Index epochs) const;

  Matrix frames;    ///< a row for each frame: its epoch, and its number of rows in `entries`
  Matrix entries;   ///< a row for each non-zero: its place in x, and its value
  Matrix iterates;  ///< a column for each frame; or empty
  Matrix duals;     ///< likewise, for y
};

}  // namespace pdscope
