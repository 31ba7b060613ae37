#include "core/losses/row_loss.h"

namespace pdscope {
namespace {

// A wild trial step must give a large loss, and not infinity, which a weight of zero would turn into NaN.
constexpr double kLargestLogMean = 300;

// exp(t) − y·t, for the count y and the logarithm t of its mean. Here the misfit is t itself.
struct LogCountRule {
  static double value(double t, double count) { return std::exp(t) - count * t; }

  // The root of u + step·exp(u) = target. The left side is convex, so Newton's method from its right never overshoots.
  static RowStep prox(double t, double count, double step) {
    constexpr int kMostSteps = 100;
    const double target = t + step * count;
    double u = std::min(target, std::log(std::max(target / step, 1.0)));
    double stiffness = 1;
    for (int k = 0; k < kMostSteps; ++k) {
      stiffness = 1 + step * std::exp(u);
      const double move = (t - u + step * (count - std::exp(u))) / stiffness;
      u += move;
      if (!(std::abs(move) > 1e-8)) break;
    }
    return {u, 1 / stiffness};
  }
};

Vector meanCountsOf(const ConstView& eta) { return eta.array().min(kLargestLogMean).exp(); }

Vector deviancesOfCounts(const ConstView& eta, const ConstView& y) {
  return 2 * (y.array() * (y.array().max(1e-300).log() - eta.array() - 1) + meanCountsOf(eta).array());
}

constexpr Likelihood kPoisson{
    .means = meanCountsOf,
    .variances = [](const ConstView& eta) -> Vector { return meanCountsOf(eta).cwiseMax(1e-12); },
    .deviances = deviancesOfCounts,
    .link = [](double mean) { return std::log(mean); }};

}  // namespace

const Loss& logCountLoss() {
  static const Loss loss{.name = "poisson",
                         .label = "Poisson",
                         .purpose = "suits counts",
                         .formula = "Σ (exp({0}) − b·{0}) + λ{1}",
                         .ofMisfit = [](const LossData& data) { return rowLoss(LogCountRule(), data); },
                         .likelihood = &kPoisson};
  return loss;
}

}  // namespace pdscope
