#pragma once

#include "core/functions/prox.h"

namespace pdscope {

/// g(x) = Σ wⱼ|xⱼ| with w ≥ 0, optionally on x ≥ 0 only.
class WeightedL1 final : public Prox {
 public:
  explicit WeightedL1(Vector weights, bool nonnegative = false);

  void apply(Columns block, double step, View z) const override;
  bool differentiate(Columns block, double step, const ConstView& z, Eigen::Ref<Matrix> directions) const override;
  double value(const ConstView& x) const override { return weights_.dot(x.cwiseAbs()); }
  Vector stationarity(const ConstView& x, const ConstView& gradient) const override;
  double slope(const ConstView& x) const override;
  Vector slopes(const ConstView& /*x*/) const override { return weights_; }
  bool actsOnEntries() const override { return true; }
  const Vector* deadZones() const override { return &weights_; }
  bool holdsBack(Index /*j*/, double x, double gradient) const override {
    return nonnegative_ && x == 0 && gradient > 0;
  }

  const Vector& weights() const { return weights_; }
  bool nonnegative() const { return nonnegative_; }
  /// The size of `gradient`, in a direction that it may take.
  double correlation(double gradient) const { return nonnegative_ ? -gradient : std::abs(gradient); }

 private:
  Vector weights_;
  bool nonnegative_;
  double leastWeight_ = 1;   ///< among the positive ones
  double medianWeight_ = 1;  ///< likewise
};

}  // namespace pdscope
