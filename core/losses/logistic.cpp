#include "core/base/error.h"
#include "core/losses/row_loss.h"

namespace pdscope {
namespace {

// log(1 + exp(−t)) of the margin t = ±(Ax)ᵢ, with + for the label 1.
struct LogisticRule {
  static double value(double misfit, double label) {
    const double margin = (label > 0 ? 1 : -1) * (misfit + label);
    return std::max(-margin, 0.0) + std::log1p(std::exp(-std::abs(margin)));
  }

  // The margin gains the root of d = step/(1 + exp(margin + d)). That equation is concave in d to the right of −margin
  // and convex to its left, so Newton's method from that point, or from the nearer end of [0, step], never overshoots.
  static RowStep prox(double misfit, double label, double step) {
    constexpr int kMostSteps = 800;
    const double sign = label > 0 ? 1 : -1;
    const double margin = sign * (misfit + label);
    double gain = std::clamp(-margin, 0.0, step);
    double stiffness = 1;
    for (int k = 0; k < kMostSteps; ++k) {
      const double miss = 1 / (1 + std::exp(margin + gain));
      stiffness = 1 + step * miss * (1 - miss);
      const double move = (step * miss - gain) / stiffness;
      gain += move;
      if (!(std::abs(move) > 1e-8 * std::min(gain, 1.0))) break;
    }
    return {misfit + sign * gain, 1 / stiffness};
  }
  static double slope(double misfit, double label) {
    const double sign = label > 0 ? 1 : -1;
    return -sign / (1 + std::exp(sign * (misfit + label)));
  }

  static constexpr double kCurvature = 0.25;
};

Vector probabilitiesOf(const ConstView& logOdds) { return (1 + (-logOdds.array()).min(700).exp()).inverse(); }

// y is 0 or 1.
Vector deviancesOfClasses(const ConstView& eta, const ConstView& y) {
  const Eigen::ArrayXd margins = (2 * y.array() - 1) * eta.array();
  return 2 * ((-margins).max(0) + (-margins.abs()).exp().log1p());
}

void requireLabels(const LossData& data, const LinearSystem& /*system*/) {
  for (Index i = 0; i < data.b.size(); ++i) {
    if (data.b[i] != 0 && std::abs(data.b[i]) != 1)
      throw InputError(
          "the logistic loss needs labels in b: 1 for one class, and 0 or −1 for the other. Entry {} is {:g}", i + 1,
          data.b[i]);
  }
}

constexpr Likelihood kBinomial{.means = probabilitiesOf,
                               .variances = [](const ConstView& eta) -> Vector {
                                 const Eigen::ArrayXd probabilities = probabilitiesOf(eta);
                                 return (probabilities * (1 - probabilities)).max(1e-12);
                               },
                               .deviances = deviancesOfClasses,
                               .link = [](double mean) { return std::log(mean / (1 - mean)); }};

}  // namespace

Loss logisticLoss() {
  return {.name = "logistic",
          .label = "Logistic",
          .purpose = "tells two classes apart",
          .formula = "Σ log(1 + exp(−b·{0})) + λ{1}",
          .ofMisfit = [](const LossData& data) { return rowLoss(LogisticRule(), data); },
          // The derivative is the error of a probability, and x makes log-odds of about 1.
          .scale = [](const LossData&) { return LossScale{.slope = 0.5, .curvature = 0.25, .primalWeight = 0.1}; },
          .requireData = requireLabels,
          .likelihood = &kBinomial,
          .warningOfNoMinimum =
              "The two classes can be told apart perfectly at almost no penalty. A larger x then always fits a little "
              "better, so the size of this x means nothing. Penalise every entry of x, or add a ridge."};
}

}  // namespace pdscope
