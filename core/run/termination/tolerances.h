#pragma once

#include "core/functions/prox.h"
#include "core/operators/linear_system.h"

/// How a relative tolerance becomes the allowed error of each entry, so that no large number excuses the small ones.
namespace pdscope {

/// The tolerance for a quantity that is the sum of `terms`. Where a few of the terms make nearly all of the sum, it is
/// tightened until it is relative to the others; but not below its own square, nor below 1e-14.
double tightenedTolerance(double tolerance, const ConstView& terms);

/// The allowed error of a quantity of the size `unit`. Round-off adds to it, up to the share `mostRoundoff` of the
/// unit.
inline double toleranceWithRoundoff(double tolerance, double unit, double roundoff, double mostRoundoff = 1e-5) {
  return tolerance * unit + std::min(roundoff, mostRoundoff * unit);
}

/// ‖Aⱼxⱼ‖ for each run of `group` entries.
Vector contributionsOf(const LinearSystem& system, const ConstView& x, Index group = 1);

/// For each entry, the size of Aⱼᵀy that its stationarity is relative to. That is the slope of g there, or the slope of
/// a typical entry with a column as long, if that is larger. All zero where g has no slope.
Vector stationarityUnits(const LinearSystem& system, const Prox& g, const ConstView& x);

/// Whether an estimate for noisy data leaves so much of b that it may have taken the signal for noise.
inline bool explainsLittle(const Vector& residual, const Vector& b) { return residual.norm() > 0.5 * b.norm(); }

}  // namespace pdscope
