#pragma once

#include "core/problem/problem.h"

namespace pdscope {

/// −Aᵀy for each entry of x, and the bound that it keeps at an optimum. An entry can be non-zero only at its bound.
struct DualView {
  /// Whether the prior is a weighted ℓ1 norm of the entries of one x.
  static bool appliesTo(const Problem& problem, const ModelOptions& options);
  /// Costs a pass over A. For a complex x the correlations are moduli. A ridge's part μx is taken off.
  static DualView of(const Problem& problem, const ModelOptions& options, const Vector& x, const Vector& y);

  Vector correlations;
  Vector bounds;           ///< the weights, times λ where there is one
  bool isTwoSided = true;  ///< with x ≥ 0, or for moduli, there is no bound below
};

}  // namespace pdscope
