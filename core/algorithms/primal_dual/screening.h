#pragma once

#include "core/algorithms/primal_dual/safe_region.h"
#include "core/functions/prox.h"

namespace pdscope {

/// Computes Aᵢᵀy for a step, reading the quantized copy, or nothing, for entries that provably stay at zero. The
/// iterates are unchanged.
class Screening {
 public:
  Screening(const LinearSystem& system, const Prox& g);

  /// `x` and `out` hold the block's entries.
  void adjoint(Columns block, const ConstView& x, DualPair& y, View out);
  /// Likewise for any columns. `x` is all of it.
  Vector adjointAt(IndexSpan columns, const Vector& x, DualPair& y);
  /// To be called when v or u has changed.
  void noteChange() { measured_ = false; }
  /// To be called after each sweep over all blocks.
  void noteEpoch(const Vector& y);

 private:
  bool listNearAnchor(Columns block, const ConstView& x, const Vector& y, View out);
  bool staysZero(Index j, double estimate, double lengthOfY) const;
  double adjointOfColumn(Index j, double x, DualPair& y);

  const Operator& a_;
  const Vector* deadZones_;
  const QuantizedMatrix* quantized_;
  bool measured_ = false;
  double lengthOfV_ = 0;
  double lengthOfU_ = 0;
  std::unique_ptr<SafeRegion> anchor_;  ///< null without a quantized copy
  double measuredAt_ = 0;               ///< k
  double drift_ = 0;                    ///< from the anchor, at that k
  Indices undecided_;
};

}  // namespace pdscope
