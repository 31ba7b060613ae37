#pragma once

#include "core/losses/loss.h"

namespace pdscope {

/// Where a proximal map takes one number, and the map's derivative there.
struct RowStep {
  double misfit;
  double derivative;
};

/// Σ wᵢ·ℓ(rᵢ, bᵢ) of the misfit r = Ax − b. `Rule` has value(r, b), which is ℓ, and prox(r, b, step), which gives the
/// RowStep of argmin step·ℓ(·, b) + ½(· − r)². A smooth one may have slope(r, b), and kCurvature as the bound on its
/// derivative.
template <class Rule>
class RowLoss final : public Prox {
 public:
  RowLoss(Rule rule, const LossData& data)
      : rule_(rule), b_(data.b), weights_(data.rowWeights != nullptr ? *data.rowWeights : Vector::Ones(b_.size())) {}

  void apply(Columns block, double step, View z) const override {
    for (Index k = 0; k < block.count; ++k) z[k] = stepOf(block.first + k, z[k], step).misfit;
  }

  bool differentiate(Columns block, double step, const ConstView& z, Eigen::Ref<Matrix> directions) const override {
    for (Index k = 0; k < block.count; ++k) directions.row(k) *= stepOf(block.first + k, z[k], step).derivative;
    return true;
  }

  double value(const ConstView& x) const override {
    double sum = 0;
    for (Index i = 0; i < x.size(); ++i) sum += weights_[i] * rule_.value(x[i], b_[i]);
    return sum;
  }

  bool actsOnEntries() const override { return true; }
  double curvatureBound() const override {
    if constexpr (kIsSmooth) return Rule::kCurvature * weights_.maxCoeff();
    return kInfinity;
  }
  Vector gradientAt(const ConstView& x) const override {
    if constexpr (kIsSmooth)
      return Vector::NullaryExpr(x.size(), [&](Index i) { return weights_[i] * rule_.slope(x[i], b_[i]); });
    return {};
  }

 private:
  static constexpr bool kIsSmooth = requires { Rule::kCurvature; };

  RowStep stepOf(Index row, double misfit, double step) const {
    return rule_.prox(misfit, b_[row], step * weights_[row]);
  }

  Rule rule_;
  Vector b_;
  Vector weights_;
};

template <class Rule>
SharedProx rowLoss(Rule rule, const LossData& data) {
  return std::make_shared<RowLoss<Rule>>(rule, data);
}

}  // namespace pdscope
