#pragma once

#include "core/functions/prox.h"

namespace pdscope {

/// 1/(1 + e^−η), from the log-odds.
inline Vector probabilitiesOf(const ConstView& logOdds) { return (1 + (-logOdds.array()).min(700).exp()).inverse(); }

/// log(1 + e^−t) of each margin t, without overflow.
inline Vector logisticLosses(const Eigen::ArrayXd& margins) {
  return (-margins).max(0) + (-margins.abs()).exp().log1p();
}

/// Σ wᵢ·log(1 + exp(−sᵢ(rᵢ + bᵢ))) of the misfit r = Ax − b, where sᵢ is 1 for bᵢ > 0 and otherwise −1.
class LogisticLoss final : public Prox {
 public:
  LogisticLoss(Vector labels, Vector weights) : labels_(std::move(labels)), weights_(std::move(weights)) {}

  void apply(Columns block, double step, View z) const override {
    for (Index k = 0; k < block.count; ++k) {
      const double label = labels_[block.first + k];
      const double sign = label > 0 ? 1 : -1;
      z[k] += sign * gainInMargin(sign * (z[k] + label), step * weights_[block.first + k]);
    }
  }

  double value(const ConstView& x) const override {
    const Eigen::ArrayXd images = x + labels_;
    return weights_.dot(logisticLosses((labels_.array() > 0).select(images, -images)));
  }

 private:
  // The root of d = step/(1 + exp(margin + d)). The equation is concave in d to the right of −margin and convex to its
  // left, so Newton's method from that point, or from the nearer end of [0, step], never overshoots.
  static double gainInMargin(double margin, double step) {
    constexpr int kMostSteps = 800;
    double gain = std::clamp(-margin, 0.0, step);
    for (int k = 0; k < kMostSteps; ++k) {
      const double miss = 1 / (1 + std::exp(margin + gain));
      const double move = (step * miss - gain) / (1 + step * miss * (1 - miss));
      gain += move;
      if (!(std::abs(move) > 1e-8 * std::min(gain, 1.0))) break;
    }
    return gain;
  }

  Vector labels_;
  Vector weights_;
};

}  // namespace pdscope
