#pragma once

#include "core/algorithms/common/l1_system.h"
#include "core/base/random.h"

namespace pdscope {

/// The coordinates worth visiting: those that are not zero, and those whose correlation with y is near its bound.
class WorkingSet {
 public:
  explicit WorkingSet(std::uint64_t seed) : random_(seed, ~0ULL) {}

  /// In a fresh order. `drift` is how far y would move in an epoch if x stood still.
  IndexSpan nextEpoch(const L1System& problem, const Vector& x, const Vector& y, const Vector& drift);
  /// Makes the next epoch choose anew.
  void forget() { nextChoice_ = 0; }

 private:
  Random random_;
  Indices members_;
  Index epochs_ = 0;
  Index nextChoice_ = 0;
};

}  // namespace pdscope
