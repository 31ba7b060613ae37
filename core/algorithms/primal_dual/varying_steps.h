#pragma once

#include "core/base/types.h"

namespace pdscope {

/// The steps for a strongly convex g, after Chambolle, Ehrhardt, Richtárik and Schönlieb, "Stochastic primal-dual
/// hybrid gradient algorithm with arbitrary sampling and imaging applications". With π the chance that a block moves,
/// and μT the least product of a block's modulus and its step inside the prox:
///
///     s = πμT/(1 + 2(1 − π)μT),    θ = 1/√(1 + 2s),    s⁺ = θs,    σ⁺ = σ/θ
///
/// Left as it is made, it keeps the steps fixed.
class VaryingSteps {
 public:
  VaryingSteps() = default;
  VaryingSteps(double chance, double firstProduct)
      : chance_(chance),
        firstProduct_(firstProduct),
        s_(chance * firstProduct / (1 + 2 * (1 - chance) * firstProduct)) {}

  bool vary() const { return s_ > 0; }
  /// The factors of the first σ and the first τᵢ, and θ of the last step.
  double growth() const { return growth_; }
  double shrinkage() const { return shrinkage_; }
  double theta() const { return theta_; }

  void advance() {
    if (!vary()) return;
    theta_ = 1 / std::sqrt(1 + 2 * s_);
    s_ *= theta_;
    growth_ /= theta_;
    shrinkage_ = s_ / (chance_ - 2 * (1 - chance_) * s_) / firstProduct_;
  }

 private:
  double chance_ = 1;
  double firstProduct_ = 0;
  double s_ = 0;
  double growth_ = 1;
  double shrinkage_ = 1;
  double theta_ = 1;
};

}  // namespace pdscope
