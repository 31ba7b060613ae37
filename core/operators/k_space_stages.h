#pragma once

#include <numbers>

#include "core/linalg/basis.h"
#include "core/linalg/fft.h"

namespace pdscope {

/// Multiplies an image by what a coil sees of it. A plane is one slice of one coil, counted through the slices first.
class CoilWeighting {
 public:
  /// The maps are empty for one coil that sees all alike.
  explicit CoilWeighting(ComplexVector maps) : maps_(std::move(maps)) {}

  void apply(Index plane, const Eigen::Ref<const ComplexVector>& image, ComplexVector& seen) const {
    maps_.size() > 0 ? seen = image.cwiseProduct(maps_.segment(plane * image.size(), image.size())) : seen = image;
  }
  void addAdjoint(Index plane, const ComplexVector& seen, Eigen::Ref<ComplexVector> image) const {
    maps_.size() > 0 ? image += maps_.segment(plane * seen.size(), seen.size()).conjugate().cwiseProduct(seen)
                     : image += seen;
  }
  /// Σ|map|² at each pixel.
  Vector sensitivities(Index pixels) const {
    return maps_.size() > 0 ? Vector(maps_.reshaped(pixels, maps_.size() / pixels).rowwise().squaredNorm())
                            : Vector::Ones(pixels);
  }

 private:
  ComplexVector maps_;
};

/// Picks the sampled points of one slice from its plain FFT, with the scale and the phase of a centred, orthonormal
/// one.
class PointPicking {
 public:
  /// `point` is counted down and then across the centred k-space.
  void add(Index point, Extent extent) {
    double turns = 0;
    const auto frequencyOf = [&turns](Index centred, Index length) {
      const Index frequency = (centred + length - length / 2) % length;
      turns += static_cast<double>(frequency * (length / 2) % length) / static_cast<double>(length);
      return frequency;
    };
    const Index down = frequencyOf(point % extent.height, extent.height);
    places_.push_back(frequencyOf(point / extent.height, extent.width) * extent.height + down);
    factors_.push_back(std::polar(1 / std::sqrt(extent.area()), 2 * std::numbers::pi * turns));
  }
  Index count() const { return std::ssize(places_); }

  ComplexVector apply(const ComplexVector& spectrum) const {
    return factors().cwiseProduct(spectrum(IndexSpan(places_)));
  }
  void adjoint(const ComplexVector& samples, ComplexVector& spectrum) const {
    spectrum.setZero()(IndexSpan(places_)) = factors().conjugate().cwiseProduct(samples);
  }

 private:
  Eigen::Map<const ComplexVector> factors() const { return {factors_.data(), count()}; }

  Indices places_;  ///< in the FFT's own order
  std::vector<std::complex<double>> factors_;
};

}  // namespace pdscope
