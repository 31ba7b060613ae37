#pragma once

#include "core/run/model.h"

namespace pdscope {

/// Tells when a restored signal has stopped changing by enough to matter.
class Settling {
 public:
  Settling(const Model& model, const ConstView& start)
      : change_(model.settledChange), shown_(model.shown), start_(start), last_(start) {
    // A small problem is quick, and may as well reach its optimum.
    constexpr Index kWork = 600'000;
    firstEpoch_ = std::clamp<Index>(kWork / std::max<Index>(start.size(), 1), 10, 300);
  }

  /// Call after every epoch.
  bool hasSettled(Index epoch, const ConstView& x) {
    if (epoch < nextEpoch_) return false;
    nextEpoch_ = epoch + 2 + epoch / 4;
    const double moved = lengthOf(x - std::exchange(last_, x));
    // A run that only creeps has not settled: it would make a fifth of its way in that time.
    return epoch >= firstEpoch_ && moved <= allowedMove(x) && moved < 0.08 * lengthOf(x - start_);
  }

 private:
  // A model that names no change of its own is judged by the spread of x.
  double allowedMove(const ConstView& x) const {
    return std::isnan(change_) ? 2e-3 * (x.array() - x.mean()).matrix().norm() : change_ * std::sqrt(x.size());
  }
  double lengthOf(const Vector& change) const { return shown_ ? change.cwiseProduct(*shown_).norm() : change.norm(); }

  double change_;
  std::shared_ptr<const Vector> shown_;
  Vector start_;
  Vector last_;
  Index firstEpoch_;
  Index nextEpoch_ = 0;
};

}  // namespace pdscope
