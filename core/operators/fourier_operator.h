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
  /// complex. With several slices, x, each coil's map and the count of points run through one slice after the other.
  FourierOperator(Extent extent, const Indices& sampled, ComplexVector maps, Index unit, Index slices = 1);

  Index rows() const override { return 2 * extent_.channels * std::ssize(places_); }
  Index cols() const override { return unit_ * pixels(); }
  void adjoint(Columns block, const ConstView& y, View out) const override;
  void addProduct(Columns block, const ConstView& t, View out) const override;
  OperatorStatistics statistics(const Vector& b, Progress& progress) const override;
  std::optional<double> knownSquaredNorm(Columns block, Progress& progress) const override;
  double passCost() const override { return 40.0 * static_cast<double>(extent_.channels * pixels()); }
  bool isTransform() const override { return true; }

 private:
  Index pixels() const { return extent_.area() * std::ssize(slices_); }
  double shareOf(const Columns& slice) const {
    return static_cast<double>(slice.count) / static_cast<double>(extent_.area());
  }
  IndexSpan placesOf(const Columns& slice) const { return IndexSpan(places_).subspan(slice.first, slice.count); }

  Extent extent_;
  std::vector<Columns> slices_;  ///< the sampled points of each
  Indices places_;               ///< in the FFT's own order
  ComplexVector factors_;        ///< for each, the scale and the phase that centre the transform
  ComplexVector maps_;
  Vector sensitivities_;  ///< Σ|map|² at each pixel
  Index unit_;
  Fft fft_;
};

}  // namespace pdscope
