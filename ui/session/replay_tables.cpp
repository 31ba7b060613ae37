#include "ui/session/replay_tables.h"

#include "core/base/error.h"

namespace pdscope {
namespace {

Index countBetween(double value, Index least, Index most) {
  if (!(value >= static_cast<double>(least) && value <= static_cast<double>(most)))
    throw InputError("a replay is out of order");
  return static_cast<Index>(value);
}

}  // namespace

ReplayTables ReplayTables::of(const Replay& replay, Index size) {
  const Replay::Frames& snapshots = replay.frames();
  const Index count = std::ssize(snapshots);
  Index nonzeros = 0;
  for (const auto& frame : snapshots) nonzeros += std::ssize(frame->entries);
  const bool isDense = 2 * nonzeros > size * count;
  ReplayTables tables{Matrix(count, 2), Matrix(isDense ? 0 : nonzeros, 2), Matrix(isDense ? size : 0, count),
                      Matrix(count > 0 ? snapshots[0]->y.size() : 0, count)};
  for (Index i = 0, row = 0; i < count; ++i) {
    const Snapshot& frame = *snapshots[i];
    const std::size_t listed = isDense ? 0 : frame.entries.size();
    tables.frames(i, 0) = static_cast<double>(frame.epoch);
    tables.frames(i, 1) = static_cast<double>(listed);
    for (std::size_t k = 0; k < listed; ++k, ++row) {
      tables.entries(row, 0) = static_cast<double>(frame.entries[k]);
      tables.entries(row, 1) = frame.values[k];
    }
    if (isDense) tables.iterates.col(i) = frame.dense(size);
    tables.duals.col(i) = frame.y;
  }
  return tables;
}

Replay ReplayTables::toReplay(Index size, Index sizeOfY, Index epochs) const {
  const bool isDense = iterates.size() > 0;
  if (frames.cols() != 2 || entries.cols() != 2 ||
      (isDense && (iterates.rows() != size || iterates.cols() != frames.rows() || entries.rows() > 0)))
    throw InputError("a replay has the wrong shape");
  Replay replay;
  for (Index i = 0, row = 0, epoch = -1; i < frames.rows(); ++i) {
    epoch = countBetween(frames(i, 0), epoch + 1, epochs);
    Snapshot frame = isDense ? *Snapshot::of(epoch, iterates.col(i)) : Snapshot{epoch};
    const Index end = row + countBetween(frames(i, 1), 0, entries.rows() - row);
    for (Index entry = -1; row < end; ++row) {
      frame.entries.push_back(entry = countBetween(entries(row, 0), entry + 1, size - 1));
      frame.values.push_back(entries(row, 1));
    }
    if (duals.rows() == sizeOfY && duals.cols() == frames.rows()) frame.y = duals.col(i);
    replay.add(std::make_shared<const Snapshot>(std::move(frame)));
  }
  return replay;
}

}  // namespace pdscope
