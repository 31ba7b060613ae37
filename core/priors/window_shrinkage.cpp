#include "core/priors/window_shrinkage.h"

#include "core/base/parallel.h"
#include "core/linalg/window_kernels.h"
#include "core/operators/differences.h"
#include "core/priors/gap_marks.h"

namespace pdscope {
namespace {

using Floats = Eigen::Matrix<float, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

// An edge in the brightness makes one in the colour likely.
constexpr float kColourSharing = 0.05F;

// Point `number` of Sobol's sequence in the unit cube. Any aligned run of 2ᵏ points is evenly spread.
std::array<double, 3> sobolPoint(Index number) {
  constexpr std::array<std::array<unsigned, 6>, 3> kDirections{
      {{32, 16, 8, 4, 2, 1}, {32, 48, 40, 60, 34, 51}, {32, 48, 24, 36, 58, 23}}};
  std::array<double, 3> point{};
  for (int axis = 0; axis < 3; ++axis) {
    unsigned bits = 0;
    for (int bit = 0; bit < 6; ++bit) bits ^= (number >> bit & 1) != 0 ? kDirections[axis][bit] : 0;
    point[axis] = bits / 64.0;
  }
  return point;
}

class BlockShrinkage final : public Shrinkage {
 public:
  BlockShrinkage(const Domain& domain, Index side)
      : extent_(domain.extent), unit_(domain.unit), isColour_(domain.isColour), margin_(side) {
    const Vector& estimate = *domain.estimate;
    level_ = estimate.mean();
    const Vector part = estimate(Eigen::seqN(0, extent_.size(), unit_));
    contrast_ = DifferenceOperator({extent_}).product(part).norm() / std::sqrt(2 * extent_.size());
    if (!(contrast_ > 0)) contrast_ = 1;
    // A line's length avoids powers of two, at which a window's lines would share one set of the cache.
    padded_ = {(extent_.height + 2 * side + 15) / 32 * 32 + 16, extent_.width + 2 * side,
               unit_ * extent_.channels + (extent_.isVolume ? 2 * side : 0)};
    for (const Index own : {side / 2, side}) sizes_.push_back(sizeOf(own, domain.shape.tilt));
  }

  double firstThreshold() const override { return 1.5 * contrast_; }

  void apply(View x, double threshold, Memory& memory) const override {
    constexpr Index kTilings = 4;
    const Index round = ++memory.round;
    const Eigen::VectorXf in = paddedCopy(x);
    Eigen::VectorXf sum = Eigen::VectorXf::Zero(in.size());
    for (const Size& size : sizes_) {
      const Eigen::VectorXf thresholds = thresholdsOf(size, threshold);
      const kernels::Window window = windowOf(size, thresholds);
      for (Index tiling = 0; tiling < kTilings; ++tiling)
        forStrips(window, sobolPoint(round * kTilings + tiling),
                  [&](Index at, Index count) { kernels::shrinkWindows(window, &in[at], &sum[at], count); });
    }
    copyBack(sum, contrast_ / static_cast<double>(kTilings * std::ssize(sizes_)), x);
  }

  // Two stages, as in BM3D of Dabov and others but without its matching of blocks: what a hard threshold leaves gives
  // the Wiener gains for the noisy picture.
  void removeNoise(View x, double deviation) const override {
    constexpr double kHardThreshold = 2.7;
    const Eigen::VectorXf noisy = paddedCopy(x);
    copyBack(denoised(noisy, nullptr, kHardThreshold * deviation), contrast_, x);
    const Eigen::VectorXf guide = paddedCopy(x);
    copyBack(denoised(noisy, &guide, deviation), contrast_, x);
  }

  std::unique_ptr<GapShrinkage> inGaps(const ConstView& x, const Indices& gaps) const override;

 private:
  class InGaps;

  struct Size {
    Floats cosines;
    Floats transposed;
    Floats mixing;
    Vector weights;
  };

  Size sizeOf(Index side, double tilt) const {
    const Matrix mixing = extent_.isVolume ? cosineMatrix(side)
                          : isColour_      ? Matrix(colourMixing())
                                           : Matrix(Matrix::Identity(unit_, unit_));
    const Floats cosines = cosineMatrix(side).cast<float>();
    const auto weightAt = [&](Index at) {
      const Eigen::Vector3<Index> frequency(at % side, at / side % side, extent_.isVolume ? at / side / side : 0);
      return weightOfFrequency(frequency.cast<double>().norm() / static_cast<double>(side), tilt);
    };
    return {cosines, cosines.transpose(), mixing.cast<float>(),
            Vector::NullaryExpr(side * side * mixing.rows(), weightAt)};
  }

  Eigen::VectorXf thresholdsOf(const Size& size, double threshold) const {
    return (size.weights * threshold / contrast_).cwiseAbs2().cwiseMin(1e30).cast<float>();
  }

  kernels::Window windowOf(const Size& size, const Eigen::VectorXf& thresholds) const {
    return {static_cast<int>(size.cosines.rows()),
            static_cast<int>(size.mixing.rows()),
            size.cosines.data(),
            size.transposed.data(),
            size.mixing.data(),
            thresholds.data(),
            unit_ == 2  ? 1.0F
            : isColour_ ? kColourSharing
                        : 0.0F,
            padded_.height,
            padded_.area()};
  }

  Eigen::VectorXf denoised(const Eigen::VectorXf& noisy, const Eigen::VectorXf* guide, double threshold) const {
    constexpr Index kLargePicture = 4'000'000;
    Eigen::VectorXf sum = Eigen::VectorXf::Zero(noisy.size());
    Eigen::VectorXf weights = sum;
    for (Index side = 4; side <= std::min<Index>(margin_, 16); side *= 2) {
      const Size size = sizeOf(side, 0);
      const Eigen::VectorXf thresholds = thresholdsOf(size, threshold);
      const kernels::Window window = windowOf(size, thresholds);
      for (Index tiling = 0; tiling < (extent_.size() > kLargePicture ? 16 : 64); ++tiling)
        forStrips(window, sobolPoint(tiling), [&](Index at, Index count) {
          kernels::denoiseWindows(window, &noisy[at], guide != nullptr ? &(*guide)[at] : nullptr, &sum[at],
                                  &weights[at], count);
        });
    }
    return sum.cwiseQuotient(weights.cwiseMax(1e-20F));
  }

  void copyBack(const Eigen::VectorXf& padded, double scale, View x) const {
    forLines(extent_.width, unit_ * extent_.channels, [&](Index column, Index plane) {
      const Index first = (plane + depthMargin()) * padded_.area() + (column + margin_) * padded_.height + margin_;
      for (Index i = 0, at = placeOf(column, plane); i < extent_.height; ++i, at += unit_)
        x[at] = level_ + scale * padded[first + i];
    });
  }

  Index depthMargin() const { return extent_.isVolume ? margin_ : 0; }
  // Of a column's first sample in x. The parts of a complex x are planes here, and alternate there.
  Index placeOf(Index column, Index plane) const {
    return (plane / unit_ * extent_.area() + column * extent_.height) * unit_ + plane % unit_;
  }

  template <class Visit>
  void forLines(Index columns, Index planes, Visit visit) const {
    parallelFor(columns * planes, 1 + 16384 / padded_.height, [&](Index first, Index count) {
      for (Index line = first; line < first + count; ++line) visit(line % columns, line / columns);
    });
  }

  // Mirrored at the edges, in single precision, and so on a scale of its own.
  Eigen::VectorXf paddedCopy(const ConstView& x) const {
    Eigen::VectorXf copy(padded_.size());
    Indices sources(padded_.height);
    for (Index i = 0; i < padded_.height; ++i) sources[i] = unit_ * mirrored(i - margin_, extent_.height);
    forLines(padded_.width, padded_.channels, [&](Index column, Index plane) {
      const double* from = x.data() + placeOf(mirrored(column - margin_, extent_.width),
                                              mirrored(plane - depthMargin(), unit_ * extent_.channels));
      float* to = &copy[plane * padded_.area() + column * padded_.height];
      for (Index i = 0; i < padded_.height; ++i)
        to[i] = static_cast<float>((from[sources[i]] - level_) * (1 / contrast_));
    });
    return copy;
  }

  // Calls visit(first sample, windows) for each column of windows of a tiling that is shifted by these shares of a
  // side.
  template <class Visit>
  void forStrips(const kernels::Window& window, const std::array<double, 3>& shares, Visit visit) const {
    const auto shiftOf = [&](int axis) {
      return axis < 2 || extent_.isVolume ? static_cast<Index>(shares[axis] * window.side) : 0;
    };
    const auto tiles = [&](Index length, int axis, Index side) { return (length + shiftOf(axis) + side - 1) / side; };
    const Index down = tiles(extent_.height, 0, window.side);
    const Index across = tiles(extent_.width, 1, window.side);
    const Index corner =
        margin_ - shiftOf(0) + (margin_ - shiftOf(1)) * padded_.height + (depthMargin() - shiftOf(2)) * padded_.area();
    parallelFor(across * tiles(unit_ * extent_.channels, 2, window.depth),
                1 + 16384 / (extent_.height * window.side * window.depth), [&](Index first, Index count) {
                  for (Index strip = first; strip < first + count; ++strip) {
                    const Index at = corner + strip % across * window.side * padded_.height +
                                     strip / across * window.depth * padded_.area();
                    visit(at, down);
                  }
                });
  }

  Extent extent_;
  Index unit_;
  bool isColour_;
  Index margin_;
  Extent padded_;
  double level_ = 0;
  double contrast_ = 1;  ///< the root mean square of the estimate's differences
  std::vector<Size> sizes_;
};

// Keeps the padded picture from round to round, and transforms only the windows that hold a gap.
class BlockShrinkage::InGaps final : public GapShrinkage {
 public:
  InGaps(const BlockShrinkage& whole, const ConstView& x, const Indices& gaps)
      : whole_(whole),
        marks_(gaps, whole.extent_, whole.padded_, whole.margin_),
        in_(whole.paddedCopy(x)),
        sum_(Eigen::VectorXf::Zero(in_.size())) {}

  void apply(View fills, double threshold) override {
    const Index round = ++round_;
    const Indices& places = marks_.places();
    parallelFor(fills.size(), kGrain, [&](Index first, Index count) {
      for (Index gap = first; gap < first + count; ++gap) {
        in_[places[gap]] = static_cast<float>((fills[gap] - whole_.level_) * (1 / whole_.contrast_));
        sum_[places[gap]] = 0;
      }
    });
    for (const auto& [image, place] : marks_.mirrorImages()) in_[image] = in_[place];

    std::vector<Eigen::VectorXf> thresholds;
    for (const Size& size : whole_.sizes_) thresholds.push_back(whole_.thresholdsOf(size, threshold));
    marks_.forBands([&](const GapMarks::Band& band) {
      for (std::size_t i = 0; i < thresholds.size(); ++i) {
        const kernels::Window window = whole_.windowOf(whole_.sizes_[i], thresholds[i]);
        for (Index tiling = 0; tiling < kTilings; ++tiling) shrink(band, window, sobolPoint(round * kTilings + tiling));
      }
    });

    const double scale = whole_.contrast_ / static_cast<double>(kTilings * std::ssize(thresholds));
    parallelFor(fills.size(), kGrain, [&](Index first, Index count) {
      for (Index gap = first; gap < first + count; ++gap) fills[gap] = whole_.level_ + scale * sum_[places[gap]];
    });
  }

 private:
  /// Tilings in a round, for each size of window. On scratched photographs, four gain under a tenth of a decibel.
  static constexpr Index kTilings = 2;
  static constexpr Index kGrain = 32768;

  void shrink(const GapMarks::Band& band, const kernels::Window& window, const std::array<double, 3>& shares) {
    const auto cornerOf = [&](int axis) { return whole_.margin_ - static_cast<Index>(shares[axis] * window.side); };
    marks_.forWindows(band, window.side, cornerOf(0), cornerOf(1), [&](Index first, Index count) {
      for (Index at = first; at < in_.size(); at += window.depth * window.planeStride)
        kernels::shrinkWindows(window, &in_[at], &sum_[at], count);
    });
  }

  const BlockShrinkage& whole_;
  GapMarks marks_;
  Eigen::VectorXf in_;
  Eigen::VectorXf sum_;  ///< is meaningful at the gaps only
  Index round_ = 0;
};

std::unique_ptr<GapShrinkage> BlockShrinkage::inGaps(const ConstView& x, const Indices& gaps) const {
  return unit_ == 1 && !extent_.isVolume ? std::make_unique<InGaps>(*this, x, gaps) : nullptr;
}

}  // namespace

std::shared_ptr<const Shrinkage> blockShrinkage(const Domain& domain, Index side) {
  return std::make_shared<BlockShrinkage>(domain, side);
}

}  // namespace pdscope
