#include "core/functions/sparse_penalty.h"

#include "core/functions/group_norm.h"

namespace pdscope {

void SparsePenalty::apply(Columns block, double step, View z) const {
  if (group_ == 1) {
    lengths_.apply(block, step, z);
  } else {
    if (nonnegative()) z = z.cwiseMax(0);
    for (Index at = 0; at < block.count; at += group_) {
      const double length = z.segment(at, group_).norm();
      const double threshold = step * weights()[(block.first + at) / group_];
      z.segment(at, group_) *= length > threshold ? 1 - threshold / length : 0;
    }
  }
  if (ridge_ > 0) z /= 1 + step * ridge_;
}

bool SparsePenalty::differentiate(Columns block, double step, const ConstView& z, Eigen::Ref<Matrix> directions) const {
  directions /= 1 + step * ridge_;
  if (group_ == 1) return lengths_.differentiate(block, step, z, directions);
  for (Index j = 0; nonnegative() && j < block.count; ++j) {
    if (z[j] < 0) directions.row(j).setZero();
  }
  const Vector allowed = nonnegative() ? Vector(z.cwiseMax(0)) : Vector(z);
  const Index count = block.count / group_;
  Indices groups(block.count);
  for (Index j = 0; j < block.count; ++j) groups[j] = j / group_;
  return GroupNorm(std::move(groups), weights().segment(block.first / group_, count))
      .differentiate({0, block.count}, step, allowed, directions);
}

double SparsePenalty::value(const ConstView& x) const {
  return lengths_.value(lengthsOf(x)) + ridge_ * x.squaredNorm() / 2;
}

Vector SparsePenalty::correlations(const ConstView& gradient) const {
  return nonnegative() ? lengthsOf(gradient.cwiseMin(0)) : lengthsOf(gradient);
}

Vector SparsePenalty::stationarity(const ConstView& x, const ConstView& gradient) const {
  const Vector smooth = gradient + ridge_ * x;
  if (group_ == 1) return lengths_.stationarity(x, smooth);
  const Vector lengths = lengthsOf(x);
  const Vector excess = (correlations(smooth) - weights()).cwiseMax(0);
  return Vector::NullaryExpr(x.size(), [&](Index i) {
    const Index j = i / group_;
    if (lengths[j] == 0) return excess[j];
    return holdsBack(i, x[i], smooth[i]) ? 0 : std::abs(smooth[i] + weights()[j] * x[i] / lengths[j]);
  });
}

double SparsePenalty::slope(const ConstView& x) const {
  const Vector lengths = lengthsOf(x);
  const double total = lengths.sum();
  return lengths_.slope(lengths) + (total > 0 ? ridge_ * x.squaredNorm() / total : 0);
}

Vector SparsePenalty::slopes(const ConstView& x) const {
  return (weights() + ridge_ * lengthsOf(x)).transpose().replicate(group_, 1).reshaped();
}

void SparsePenalty::gradientOfConjugate(Columns block, double convexity, const ConstView& z, View x) const {
  if (group_ > 1 || nonnegative()) return Prox::gradientOfConjugate(block, convexity, z, x);
  const auto limits = weights().segment(block.first, block.count);
  x = (z - z.cwiseMin(limits).cwiseMax(-limits)) * (1 / ridge_);
}

}  // namespace pdscope
