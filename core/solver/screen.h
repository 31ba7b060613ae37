#pragma once

#include "core/linear/linear_system.h"
#include "core/prox/prox.h"

namespace pdscope {

/// Computes Aᵢᵀy for a step, reading the sketch for entries that provably stay at zero. The iterates are unchanged.
class Screen {
 public:
  Screen(const LinearSystem& system, const Prox& g);

  /// `x` and `out` hold the block's entries.
  void adjoint(Columns block, const ConstView& x, DualPair& y, View out);
  /// To be called when v or u has changed.
  void noteChange() { measured_ = false; }

 private:
  bool staysZero(Index j, double estimate, double lengthOfY) const;
  double adjointOfColumn(Index j, double x, DualPair& y);

  const Operator& a_;
  const Vector* deadZones_;
  const Sketch* sketch_;
  bool measured_ = false;
  double lengthOfV_ = 0;
  double lengthOfU_ = 0;
  Indices undecided_;
};

}  // namespace pdscope
