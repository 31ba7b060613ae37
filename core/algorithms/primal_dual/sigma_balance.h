#pragma once

#include "core/run/algorithm.h"
#include "core/run/model.h"

namespace pdscope {

/// Tunes σ by balancing the primal and the dual residual, after Goldstein, Li, Yuan, Esser and Baraniuk, "Adaptive
/// primal-dual hybrid gradient methods for saddle-point problems". The changes shrink geometrically, so σ settles.
class SigmaBalance {
 public:
  /// The model must outlive this.
  explicit SigmaBalance(const Model& model) : model_(model) {}

  /// What to multiply σ by after an epoch. `pull` is each entry's move in it over its step: how far −Aᵀy lay from
  /// ∂g(x) when the entry had its turn. So this needs no product with A.
  double factorAfter(const Iterate& reached, const Vector& pull);

 private:
  const Model& model_;
  double change_ = 0.5;
};

}  // namespace pdscope
