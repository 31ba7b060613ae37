#pragma once

#include "core/functions/prox.h"

/// Distances from given values. An entry whose value is NaN is free.
namespace pdscope {

/// ½‖x − centre‖²
class HalfSquare final : public Prox {
 public:
  explicit HalfSquare(Vector centre) : centre_(std::move(centre)) {}

  void apply(Columns block, double step, View z) const override {
    const auto centre = centre_.segment(block.first, block.count).array();
    z = centre.isNaN().select(z, (z.array() + step * centre) / (1 + step));
  }

  bool differentiate(Columns block, double step, const ConstView& /*z*/, Eigen::Ref<Matrix> directions) const override {
    for (Index j = 0; j < block.count; ++j) {
      if (!std::isnan(centre_[block.first + j])) directions.row(j) /= 1 + step;
    }
    return true;
  }

  double value(const ConstView& x) const override {
    return centre_.array().isNaN().select(0, x - centre_).squaredNorm() / 2;
  }
  bool actsOnEntries() const override { return true; }
  double curvatureBound() const override { return 1; }
  Vector gradientAt(const ConstView& x) const override { return centre_.array().isNaN().select(0, x - centre_); }

 private:
  Vector centre_;
};

/// ‖x − centre‖₁
class L1Distance final : public Prox {
 public:
  explicit L1Distance(Vector centre) : centre_(std::move(centre)) {}

  void apply(Columns block, double step, View z) const override {
    const auto centre = centre_.segment(block.first, block.count).array();
    z = centre.isNaN().select(z, centre.max(z.array() - step).min(z.array() + step));
  }

  bool differentiate(Columns block, double step, const ConstView& z, Eigen::Ref<Matrix> directions) const override {
    for (Index j = 0; j < block.count; ++j) {
      if (std::abs(z[j] - centre_[block.first + j]) < step) directions.row(j).setZero();
    }
    return true;
  }

  double value(const ConstView& x) const override { return centre_.array().isNaN().select(0, x - centre_).lpNorm<1>(); }

 private:
  Vector centre_;
};

}  // namespace pdscope
