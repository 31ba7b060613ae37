#pragma once

#include "core/solver/report.h"

namespace pdscope {

struct Verdict {
  Status status;  ///< Running when nothing is proved
  Measures measures;
};

/// Checks x and y against A and b themselves, in one pass and a sparse product. docs/method.md has the conditions.
Verdict checkOptimality(const Model& model, const Vector& x, const Vector& y, const SolverOptions& options);

/// Follows the running residual to tell when that check is worth its cost, and when a run is in trouble.
class Watch {
 public:
  Watch(const Model& model, const SolverOptions& options);

  /// Call once an epoch.
  bool deservesCheck(Index epoch, const Iterate& iterate);
  bool hasDiverged(const Iterate& iterate) const;
  bool hasStalled(Index epoch) const;

 private:
  bool inTheMean_;
  double sizeOfB_;
  double smallResidual_;
  double stillness_;
  Vector lastResidual_;
  Index nextCheck_ = 0;
  Index checks_ = 0;
  double milestone_;  ///< the residual when it last halved
  Index milestoneEpoch_ = 0;
};

}  // namespace pdscope
