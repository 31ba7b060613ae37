#include "core/functions/weighted_l1.h"

#include <algorithm>

namespace pdscope {

WeightedL1::WeightedL1(Vector weights, bool nonnegative) : weights_(std::move(weights)), nonnegative_(nonnegative) {
  medianWeight_ = typicalSize(weights_, 1);
  leastWeight_ = weights_.size() == 0 ? 1 : (weights_.array() > 0).select(weights_, medianWeight_).minCoeff();
}

void WeightedL1::apply(Columns block, double step, View z) const {
  if (constexpr Index kWorthVectors = 8; block.count >= kWorthVectors && !nonnegative_) {
    const auto thresholds = step * weights_.segment(block.first, block.count);
    z -= z.cwiseMin(thresholds).cwiseMax(-thresholds);
    return;
  }
  for (Index j = 0; j < block.count; ++j) {
    const double threshold = step * weights_[block.first + j];
    z[j] -= nonnegative_ ? std::min(z[j], threshold) : std::clamp(z[j], -threshold, threshold);
  }
}

bool WeightedL1::differentiate(Columns block, double step, const ConstView& z, Eigen::Ref<Matrix> directions) const {
  for (Index j = 0; j < block.count; ++j) {
    if ((nonnegative_ ? z[j] : std::abs(z[j])) < step * weights_[block.first + j]) directions.row(j).setZero();
  }
  return true;
}

Vector WeightedL1::stationarity(const ConstView& x, const ConstView& gradient) const {
  return Vector::NullaryExpr(x.size(), [&](Index j) {
    if (x[j] == 0) return std::max(correlation(gradient[j]) - weights_[j], 0.0);
    return std::abs(gradient[j] + std::copysign(weights_[j], x[j]));
  });
}

double WeightedL1::slope(const ConstView& x) const {
  const double length = x.lpNorm<1>();
  return length > 0 ? std::clamp(value(x) / length, leastWeight_, 10 * medianWeight_) : medianWeight_;
}

}  // namespace pdscope
