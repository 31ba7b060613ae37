#include "core/losses/row_loss.h"

namespace pdscope {
namespace {

// ½r² up to |r| = δ, and δ|r| − ½δ² beyond.
struct HuberRule {
  double value(double misfit, double /*b*/) const {
    const double inner = std::min(std::abs(misfit), delta);
    return inner * (std::abs(misfit) - inner / 2);
  }

  RowStep prox(double misfit, double /*b*/, double step) const {
    if (std::abs(misfit) <= delta * (1 + step)) return {misfit / (1 + step), 1 / (1 + step)};
    return {misfit - std::copysign(step * delta, misfit), 1};
  }
  double slope(double misfit, double /*b*/) const { return std::clamp(misfit, -delta, delta); }

  static constexpr double kCurvature = 1;
  double delta;
};

}  // namespace

Loss huberLoss() {
  return {.name = "huber",
          .label = "Huber",
          .purpose = "squares small misfits and resists large ones",
          .formula = "Σ huber({0} − b) + λ{1}",
          .ofMisfit = [](const LossData& data) { return rowLoss(HuberRule{data.delta}, data); },
          .scale = [](const LossData& data) { return LossScale{.slope = 0.7 * data.delta, .curvature = 1}; },
          // Huber's own choice, which on normal noise keeps 95% of the efficiency of least squares.
          .deltaInDeviations = 1.345};
}

}  // namespace pdscope
