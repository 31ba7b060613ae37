#pragma once

#include <cstddef>

namespace pdscope::kernels {

/// Evenly spaced points along a line of samples. Each takes the two samples beside it, with the weight
/// scale·max(0, 1 − sharpness·distance). With a sharpness of 1 that is linear interpolation.
struct Resampling {
  double start;  ///< no point may lie before the first sample, or at or after the last
  double step;
  double sharpness;
  double scale;
};

/// Adds the values at `count` such points to `out`.
void addResampled(const double* samples, const Resampling& points, double* out, std::ptrdiff_t count);

}  // namespace pdscope::kernels
