#include "core/base/error.h"
#include "core/losses/row_loss.h"

namespace pdscope {
namespace {

// m − b + b·log(b/m), for the count b and its expectation m = (Ax)ᵢ + background, which must not be negative.
struct PoissonRule {
  double value(double misfit, double count) const {
    const double excess = misfit + background;
    if (count == 0) return std::max(excess, 0.0);
    return excess > -count ? excess - count * std::log1p(excess / count) : kInfinity;
  }

  // m is the positive root of m² − d·m − step·b, in the form that does not cancel.
  RowStep prox(double misfit, double count, double step) const {
    const double d = misfit + count + background - step;
    const double root = std::sqrt(d * d + 4 * step * count);
    if (root == 0) return {-count - background, 0};
    const double m = d > 0 ? (d + root) / 2 : 2 * step * count / (root - d);
    return {m - count - background, m / root};
  }

  double background;
};

// A count's variance is its mean.
LossScale scaleOfCounts(const LossData& data) {
  const double mean = data.b.isZero(0) ? 1 : data.b.mean();
  return {.slope = 1 / std::sqrt(mean), .curvature = 1 / mean};
}

void requireCounts(const LossData& data, const LinearSystem& system) {
  if (Index at = 0; data.b.minCoeff(&at) < 0)
    throw InputError("the Poisson loss needs counts in b, which are never negative. Entry {} is {:g}", at + 1,
                     data.b[at]);
  if (data.own > 0) return;
  if (Index at = 0; (system.rowSizes().array() == 0).select(data.b, 0).maxCoeff(&at) > 0)
    throw InputError("row {} of A is zero, so nothing can explain its count of {:g}. Give a --background", at + 1,
                     data.b[at]);
}

}  // namespace

Loss poissonLoss() {
  return {
      .name = "poisson",
      .label = "Poisson",
      .purpose = "suits counts",
      .formula = "KL(b, {0}) + λ{1}",
      .ofMisfit = [](const LossData& data) { return rowLoss(PoissonRule{data.own}, data); },
      .scale = scaleOfCounts,
      .own = Parameter{.key = "background",
                       .flag = "--background V",
                       .name = "the background",
                       .help = "The count that is expected where x is zero, as from stray light. It is added to Ax.",
                       .caption = "Background",
                       .least = 0,
                       .most = 1e150},
      .requireData = requireCounts};
}

}  // namespace pdscope
