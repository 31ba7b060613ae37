#pragma once

#include <Eigen/Core>

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>
#include <utility>
#include <vector>

namespace pdscope {

using Index = Eigen::Index;
using Vector = Eigen::VectorXd;
using Matrix = Eigen::MatrixXd;
using View = Eigen::Ref<Vector>;
using ConstView = Eigen::Ref<const Vector>;
using Indices = std::vector<Index>;
using IndexSpan = std::span<const Index>;

inline constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();
inline constexpr double kInfinity = std::numeric_limits<double>::infinity();
inline constexpr double kEpsilon = std::numeric_limits<double>::epsilon();

/// A run of neighbouring columns of A, and so of entries of x: one block.
struct Columns {
  Index first = 0;
  Index count = 0;
};

/// The largest magnitude in `values`: 0 when there are none, NaN when one is NaN.
inline double maxAbs(const ConstView& values) {
  return values.size() == 0 ? 0.0 : values.cwiseAbs().maxCoeff<Eigen::PropagateNaN>();
}

inline Index countNonzeros(const ConstView& values) { return (values.array() != 0.0).count(); }

inline Indices supportOf(const ConstView& values) {
  Indices support;
  for (Index j = 0; j < values.size(); ++j) {
    if (values[j] != 0.0) support.push_back(j);
  }
  return support;
}

/// The standard deviation of the values themselves, with n as the divisor.
inline double spreadOf(const ConstView& values) { return std::sqrt((values.array() - values.mean()).square().mean()); }

/// The middle one of the finite magnitudes over zero; `otherwise` when there are none.
inline double typicalSize(const ConstView& values, double otherwise) {
  std::vector<double> sizes;
  for (const double value : values) {
    if (value != 0 && std::isfinite(value)) sizes.push_back(std::abs(value));
  }
  if (sizes.empty()) return otherwise;
  const auto middle = sizes.begin() + std::ssize(sizes) / 2;
  std::ranges::nth_element(sizes, middle);
  return *middle;
}

}  // namespace pdscope
