#pragma once

#include "core/algorithms/common/active_set.h"
#include "core/functions/weighted_l1.h"

namespace pdscope {

/// What the parts of Auto work on: basis pursuit on the user's system, or on its whitened form.
struct L1System {
  const LinearSystem& system;
  const WeightedL1& g;
  double tolerance;
  WorkCounter& work;

  /// For each column outside the support, how much of the residual it could take away: about |Aⱼᵀr|/‖Aⱼ‖.
  Vector gains(const Vector& residual, const ActiveSet& support) const;
  /// Aᵀy, exact for the columns where it comes near the weight.
  Vector gradient(const Vector& y) const;
  /// How far each of `columns` is from |Aⱼᵀy| ≤ wⱼ, over ‖Aⱼ‖; zero where the excess is too small to matter.
  Vector violations(IndexSpan columns, const Vector& gradient, const Vector& x, const Vector& y) const;
  /// Likewise for all columns; zero for those in the support.
  Vector violations(const ActiveSet& support, const Vector& gradient, const Vector& x, const Vector& y) const;

  /// A residual, or a column's share |xⱼ|‖Aⱼ‖ of Ax, that is no longer than this counts as zero.
  double negligible(const Vector& x) const;
  /// The same with the rounding in the user's files, for an x with clearly fewer non-zeros than A has rows.
  double negligibleIfSparse(const Vector& x) const;
  /// Entries that neither cost anything nor need a sign.
  bool isFree(Index j) const { return g.weights()[j] == 0 && !g.nonnegative(); }
};

/// A point and a multiplier.
struct Candidate {
  Vector x;
  Vector y;
};

}  // namespace pdscope
