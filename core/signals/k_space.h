#pragma once

#include "core/arrays/array.h"
#include "core/linalg/basis.h"
#include "core/linalg/fft.h"

namespace pdscope {

/// The centred, orthonormal Fourier transform of a series, an image or a stack of slices, as each coil saw it.
struct KSpace {
  /// The inverse of toArray(). Throws an InputError that begins with `role`.
  static KSpace stored(const Array& array, std::string_view role, Progress& progress);
  /// Coils × height × width, and × slices where there are several.
  Array toArray(std::string name) const;

  /// The points at which some coil is not zero.
  Indices sampled() const;
  /// Zero at all but these points.
  KSpace only(const Indices& points) const;
  KSpace slice(Index number) const;
  /// The real parts at these points, coil by coil, and then the imaginary ones.
  Vector rowsAt(const Indices& points) const;
  /// In all slices. A point is counted down, then across, and then through the slices.
  Index pointCount() const { return extent.area() * slices; }
  Extent imageExtent() const { return {extent.height, extent.width, slices, slices > 1}; }
  auto byCoil() const { return values.reshaped(pointCount(), extent.channels); }

  Extent extent;  ///< its channels are the coils
  ComplexVector values;
  Index slices = 1;  ///< images of their own, each with its own transform
};

/// With NaN as zero. Throws an InputError that begins with `role`.
ComplexVector complexValuesOf(const Array& array, std::string_view role, Progress& progress);

/// Which shifts of fftshift(fft(ifftshift(x))) made a k-space: the one before the transform puts the image's origin in
/// its middle, and the one after it does that for the zero frequency.
enum class KSpaceShifts { Both, Before, After, None };

template <>
inline constexpr auto kNames<KSpaceShifts> =
    std::to_array<Named<KSpaceShifts>>({{KSpaceShifts::Both, "both", "Both"},
                                        {KSpaceShifts::Before, "before", "Before the transform"},
                                        {KSpaceShifts::After, "after", "After the transform"},
                                        {KSpaceShifts::None, "none", "None"}});

enum class SamplingPattern { Random, VariableDensity, Radial };

template <>
inline constexpr auto kNames<SamplingPattern> =
    std::to_array<Named<SamplingPattern>>({{SamplingPattern::Random, "random", "Random"},
                                           {SamplingPattern::VariableDensity, "variable", "Variable density"},
                                           {SamplingPattern::Radial, "radial", "Radial lines"}});

/// Ascending points of k-space, always with its centre: about that share of them, or that many radial lines.
Indices pointsOfPattern(SamplingPattern pattern, Extent extent, double share, Index lines, std::uint64_t seed);

}  // namespace pdscope
