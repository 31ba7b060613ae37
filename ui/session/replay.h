#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "core/base/thinning.h"

namespace pdscope {

/// The non-zeros of x after an epoch.
struct Snapshot {
  static std::shared_ptr<const Snapshot> of(Index epoch, const ConstView& x, Vector y = {});

  Vector dense(Index size) const;
  std::size_t bytes() const;

  Index epoch = 0;
  Indices entries = {};  ///< ascending
  std::vector<double> values = {};
  Vector y = {};  ///< for the dual view; empty where there is none
};

/// Snapshots of a run's epochs, thinned further whenever they outgrow a budget. Copies share the snapshots.
class Replay {
 public:
  using Frames = std::vector<std::shared_ptr<const Snapshot>>;
  static constexpr std::size_t kMostBytes = 32 << 20;

  Replay() = default;
  /// Keeps that many epochs of every doubling, which must be a power of two.
  explicit Replay(Index perDoubling) : perDoubling_(perDoubling) {}

  bool wants(Index epoch) const;
  /// Whether a few snapshots like this would fit.
  static bool hasRoomFor(const ConstView& x) { return std::cmp_less(3 * 16 * countNonzeros(x), kMostBytes); }
  /// Its epoch must be later than the last one's.
  void add(std::shared_ptr<const Snapshot> snapshot);
  /// Adds one of this iterate, if it is wanted and has room.
  void offer(Index epoch, const ConstView& x, const ConstView& y);

  const Frames& frames() const { return frames_; }
  /// How many frames there are up to and including this epoch.
  Index countUpTo(Index epoch) const;
  std::size_t bytes() const { return bytes_; }

 private:
  void thin();

  Frames frames_;
  Index perDoubling_ = 128;
  std::size_t bytes_ = 0;
};

}  // namespace pdscope
