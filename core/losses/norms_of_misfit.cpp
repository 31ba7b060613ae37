#include "core/functions/ball.h"
#include "core/functions/distances.h"
#include "core/functions/group_norm.h"
#include "core/functions/weighted_l1.h"
#include "core/losses/loss.h"

namespace pdscope {
namespace {

SharedProx sumOfModuli(const LossData& data) {
  const Index rows = data.b.size();
  if (data.unit == 1) return std::make_shared<WeightedL1>(Vector::Ones(rows));
  const Index height = rows / data.rhsCount / 2;
  Indices entries(rows);
  for (Index row = 0; row < rows; ++row) entries[row] = row / (2 * height) * height + row % height;
  return std::make_shared<GroupNorm>(std::move(entries), Vector::Ones(rows / 2));
}

constexpr Likelihood kNormal{
    .means = [](const ConstView& eta) -> Vector { return eta; },
    .variances = [](const ConstView& eta) -> Vector { return Vector::Ones(eta.size()); },
    .deviances = [](const ConstView& eta, const ConstView& y) -> Vector { return (eta - y).cwiseAbs2(); },
    .link = [](double mean) { return mean; }};

}  // namespace

Loss exactLoss() {
  return {.name = "bp",
          .label = "Basis pursuit",
          .purpose = "meets b exactly",
          .formula = "{1} with {0} = b",
          .ofMisfit = [](const LossData&) -> SharedProx { return std::make_shared<Ball>(0); },
          .isConstraint = true,
          .takesComplex = true};
}

Loss squaredLoss() {
  return {.name = "lasso",
          .label = "Lasso",
          .purpose = "prices the squared misfit of noisy data",
          .formula = "½‖{0} − b‖² + λ{1}",
          .ofMisfit = [](const LossData& data) -> SharedProx {
            return std::make_shared<HalfSquare>(Vector::Zero(data.b.size()));
          },
          .takesComplex = true,
          .ofSamples = [](Vector samples) -> SharedProx { return std::make_shared<HalfSquare>(std::move(samples)); },
          .likelihood = &kNormal};
}

Loss ballLoss() {
  return {.name = "bpdn",
          .label = "Basis pursuit denoising",
          .purpose = "bounds the misfit",
          .formula = "{1} with ‖{0} − b‖ ≤ δ",
          .ofMisfit = [](const LossData& data) -> SharedProx { return std::make_shared<Ball>(data.delta); },
          .isConstraint = true,
          .takesComplex = true};
}

Loss absoluteLoss() {
  return {.name = "lad",
          .label = "Least absolute deviations",
          .purpose = "resists outliers",
          .formula = "‖{0} − b‖₁ + λ{1}",
          .ofMisfit = sumOfModuli,
          .takesComplex = true,
          .ofSamples = [](Vector samples) -> SharedProx { return std::make_shared<L1Distance>(std::move(samples)); },
          .scale = [](const LossData&) { return LossScale(); }};
}

}  // namespace pdscope
