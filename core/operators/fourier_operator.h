#pragma once

#include "core/operators/k_space_stages.h"
#include "core/operators/operator.h"

namespace pdscope {

/// Some points of the centred, orthonormal Fourier transform of a series or an image, after it is multiplied by each
/// coil's map. The rows are the real parts, coil by coil, and then the imaginary ones. Every product costs whole FFTs.
/// It chains a CoilWeighting, an Fft and a PointPicking, one plane at a time so that each plane stays in cache.
class FourierOperator final : public Operator {
 public:
  /// `extent.channels` counts the coils. The maps are empty for one coil that sees all alike. With a `unit` of 2, x is
  /// complex. With several slices, x, each coil's map and the count of points run through one slice after the other.
  FourierOperator(Extent extent, const Indices& sampled, ComplexVector maps, Index unit, Index slices = 1);

  Index rows() const override { return 2 * extent_.channels * starts_.back(); }
  Index cols() const override { return unit_ * pixels(); }
  void adjoint(Columns block, const ConstView& y, View out) const override;
  void addProduct(Columns block, const ConstView& t, View out) const override;
  OperatorStatistics statistics(const Vector& b, Progress& progress) const override;
  std::optional<double> knownSquaredNorm(Columns block, Progress& progress) const override;
  double passCost() const override { return 40.0 * static_cast<double>(extent_.channels * pixels()); }
  bool isTransform() const override { return true; }

 private:
  Index pixels() const { return extent_.area() * std::ssize(slices_); }
  double shareOf(const PointPicking& slice) const {
    return static_cast<double>(slice.count()) / static_cast<double>(extent_.area());
  }
  /// The first row of a plane's real parts.
  Index rowOf(Index plane) const {
    return plane / std::ssize(slices_) * starts_.back() + starts_[plane % std::ssize(slices_)];
  }

  Extent extent_;
  Index unit_;
  CoilWeighting coils_;
  Fft fft_;
  std::vector<PointPicking> slices_;
  Indices starts_{0};  ///< of each slice's points, and their count in all
  Vector sensitivities_;
};

}  // namespace pdscope
