#pragma once

#include <optional>
#include <string>

#include "core/base/names.h"
#include "core/linalg/basis.h"

namespace pdscope {

/// A convolution's weights h, and the entry o of them that is its origin: sample i becomes Σₖ hₖ·x[i + o − k].
struct BlurKernel {
  /// With the origin in the middle, or just before it on a side of even length.
  static BlurKernel centred(Matrix weights) {
    const Index row = (weights.rows() - 1) / 2;
    const Index column = (weights.cols() - 1) / 2;
    return {std::move(weights), row, column};
  }
  /// How far the sharp signal reaches beyond the blurred one, before its first row, column and slice.
  Index rowsBefore() const { return weights.rows() - 1 - originRow; }
  Index columnsBefore() const { return width() - 1 - originColumn; }
  Index slicesBefore() const { return depth - 1 - originSlice; }
  Index width() const { return weights.cols() / depth; }
  /// Such as "9×9".
  std::string sizeText() const;

  Matrix weights;
  Index originRow = 0;
  Index originColumn = 0;
  Index depth = 1;  ///< for a volume: this many slices stand side by side in the weights
  Index originSlice = 0;
};

enum class BlurOrigin { Middle, First, Peak };

template <>
inline constexpr auto kNames<BlurOrigin> = std::to_array<Named<BlurOrigin>>({{BlurOrigin::Middle, "middle", "Middle"},
                                                                             {BlurOrigin::First, "first",
                                                                              "First entry"},
                                                                             {BlurOrigin::Peak, "peak", "Peak"}});

/// Without a `given` origin, the shape of the weights tells it, and `notes` says what was taken.
BlurKernel withOrigin(Matrix weights, std::optional<BlurOrigin> given, std::vector<std::string>& notes);

/// The same for a kernel of `depth` slices.
BlurKernel withOriginInDepth(Matrix weights, Index depth, std::optional<BlurOrigin> given,
                             std::vector<std::string>& notes);

/// Subtracts the constant that a camera adds to a measured kernel: the `given` one, or else the level of its flat
/// outskirts, if it has such. Returns whether anything was subtracted.
bool subtractBackground(Matrix& weights, Index depth, std::optional<double> given, std::vector<std::string>& notes);

/// Without the empty margins that a kernel has when it was padded to about the size of the signal.
BlurKernel withoutPadding(BlurKernel kernel, Extent signal);

enum class BlurShape { Gaussian, Disc, Motion };

template <>
inline constexpr auto kNames<BlurShape> = std::to_array<Named<BlurShape>>({{BlurShape::Gaussian, "gaussian",
                                                                            "Gaussian"},
                                                                           {BlurShape::Disc, "disc", "Disc"},
                                                                           {BlurShape::Motion, "motion", "Motion"}});

/// With a sum of 1. The size is the Gaussian's full width at half its height, the disc's diameter, or the length of the
/// motion, whose angle is in degrees, anticlockwise from the right. For a series the last two are a moving average.
Matrix blurKernel(BlurShape shape, double size, double angle, bool isImage);

}  // namespace pdscope
