#pragma once

#include "core/operators/linear_system.h"

namespace pdscope {

/// Counts work in multiply-adds read from memory. Auto rations by this, not by the clock, so that runs repeat exactly.
class WorkCounter {
 public:
  explicit WorkCounter(Progress& progress) : progress_(progress) {}

  /// Also a checkpoint.
  void spend(double work) {
    spent_ += work;
    progress_.checkpoint();
  }
  double spent() const { return spent_; }
  Progress& progress() const { return progress_; }

 private:
  Progress& progress_;
  double spent_ = 0;
};

/// Of one product with that many of A's columns.
inline double costOfColumns(const LinearSystem& system, Index count) {
  const double pass = system.a().passCost();
  return system.a().isTransform() ? pass : pass * static_cast<double>(count) / static_cast<double>(system.cols());
}

/// Of a pass that may read the quantized copy.
inline double costOfRoughPass(const LinearSystem& system) {
  return system.a().passCost() / (system.quantized() != nullptr ? 3 : 1);
}

}  // namespace pdscope
