#pragma once

#include "core/linalg/basis.h"
#include "core/linalg/fft.h"
#include "core/operators/operator.h"

namespace pdscope {

/// Some points of the centred, orthonormal Fourier transform of a series or an image, after it is multiplied by each
/// coil's map. The rows are the real parts, coil by coil, and then the imaginary ones. Every product costs whole FFTs.
class FourierOperator final : public Operator {
 public:
  /// `extent.channels` counts the coils. The maps are empty for one coil that sees all alike. With a `unit` of 2, x is
  /// complex.
  FourierOperator(Extent extent, const Indices& sampled, ComplexVector maps, Index unit);

  Index rows() const override { return 2 * extent_.channels * std::ssize(places_); }
  Index cols() const override { return unit_ * extent_.area(); }
  void adjoint(Columns block, const ConstView& y, View out) const override;
  void addProduct(Columns block, const ConstView& t, View out) const override;
  OperatorStatistics statistics(const Vector& b, Progress& progress) const override;
  std::optional<double> knownSquaredNorm(Columns block, Progress& progress) const override;
  double passCost() const override { return 40.0 * static_cast<double>(extent_.size()); }
  bool isTransform() const override { return true; }

 private:
  double share() const { return static_cast<double>(places_.size()) / static_cast<double>(extent_.area()); }

  Extent extent_;
  Indices places_;         ///< in the FFT's own order
  ComplexVector factors_;  ///< for each, the scale and the phase that centre the transform
  ComplexVector maps_;
  Vector sensitivities_;  ///< Σ|map|² at each pixel
  Index unit_;
  Fft fft_;
};

}  // namespace pdscope
