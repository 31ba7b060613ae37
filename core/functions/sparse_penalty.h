#pragma once

#include "core/functions/weighted_l1.h"

namespace pdscope {

/// g(x) = Σ wⱼ‖xⱼ‖₂ + ½μ‖x‖², where xⱼ is the j-th run of `group` entries; optionally on x ≥ 0 only. A group of one
/// gives the weighted ℓ₁ norm, one of two the modulus, and a row of X a shared support.
class SparsePenalty final : public Prox {
 public:
  SparsePenalty(Vector weights, Index group, double ridge, bool nonnegative)
      : lengths_(std::move(weights), nonnegative), group_(group), ridge_(ridge) {}

  void apply(Columns block, double step, View z) const override;
  bool differentiate(Columns block, double step, const ConstView& z, Eigen::Ref<Matrix> directions) const override;
  double value(const ConstView& x) const override;
  Vector stationarity(const ConstView& x, const ConstView& gradient) const override;
  void gradientOfConjugate(Columns block, double convexity, const ConstView& z, View x) const override;
  double slope(const ConstView& x) const override;
  Vector slopes(const ConstView& x) const override;
  bool holdsBack(Index j, double x, double gradient) const override { return lengths_.holdsBack(j, x, gradient); }

  const Vector& weights() const { return lengths_.weights(); }
  Index group() const { return group_; }
  double ridge() const { return ridge_; }
  bool nonnegative() const { return lengths_.nonnegative(); }

  Vector lengthsOf(const ConstView& x) const override { return x.reshaped(group_, x.size() / group_).colwise().norm(); }
  /// The size of the gradient on each group, in the directions that it may take.
  Vector correlations(const ConstView& gradient) const;

 private:
  WeightedL1 lengths_;
  Index group_;
  double ridge_;
};

}  // namespace pdscope
