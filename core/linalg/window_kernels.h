#pragma once

#include <cstddef>

namespace pdscope::kernels {

/// A window of side×side samples in each of `depth` planes, with an orthonormal transform along each of its axes.
struct Window {
  static constexpr int kMostDepth = 8;

  int side;  ///< 4, 8, 16 or 32
  int depth;
  const float* cosines;     ///< side×side, a frequency after another
  const float* transposed;  ///< the same, a sample after another
  const float* mixing;      ///< depth×depth, like the cosines
  /// For each coefficient c, the t² of its gain e/(e + t²). Its energy e is c², plus `sharing` times that of the same
  /// frequency in the other planes.
  const float* thresholds;
  float sharing;
  std::ptrdiff_t lineStride;
  std::ptrdiff_t planeStride;
};

/// Transforms `count` windows that follow each other along the lines of `in`, shrinks their coefficients, and adds what
/// those give back to `out`.
void shrinkWindows(const Window& window, const float* in, float* out, std::ptrdiff_t count);

/// The same for removing noise, with a side of up to 16. Without a `guide`, a coefficient c is kept if c² is over its
/// threshold; with one, its gain is that of the guide's coefficient. Each window is weighted by the inverse of the
/// noise that it lets through, and adds that weight to `weights`.
void denoiseWindows(const Window& window, const float* in, const float* guide, float* out, float* weights,
                    std::ptrdiff_t count);

}  // namespace pdscope::kernels
