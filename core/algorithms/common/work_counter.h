#pragma once

#include "core/operators/linear_system.h"

namespace pdscope {

/// Counts work in multiply-adds read from memory. Auto rations by this, not by the clock, so that runs repeat exactly.
class WorkCounter {
 public:
  explicit WorkCounter(Progress& progress) : progress_(progress) {}

  /// Also a checkpoint. `arithmetic` counts every multiply-add in full, wherever its operands lie.
  void spend(double work, double arithmetic) {
    spent_ += work;
    arithmetic_ += arithmetic;
    progress_.checkpoint();
  }
  void spend(double work) { spend(work, work); }
  /// For a product with all of A that may read the quantized copy.
  void spendRoughPass(const LinearSystem& system);
  double spent() const { return spent_; }
  /// The arithmetic so far, in passes over that A.
  double passes(const Operator& a) const { return passesOf(arithmetic_, a); }
  Progress& progress() const { return progress_; }

 private:
  Progress& progress_;
  double spent_ = 0;
  double arithmetic_ = 0;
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

inline void WorkCounter::spendRoughPass(const LinearSystem& system) {
  spend(costOfRoughPass(system), system.a().passCost());
}

}  // namespace pdscope
