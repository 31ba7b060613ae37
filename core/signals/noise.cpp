#include "core/signals/noise.h"

#include "core/base/text.h"

namespace pdscope {
namespace {

constexpr double kMedianOfNormal = 0.6745;

// Three taps along each axis. The channels stand side by side, and the result is NaN along the edges.
Matrix filtered(Matrix samples, bool isImage, double side, double middle) {
  for (int axis = 0; axis < (isImage ? 2 : 1); ++axis) {
    Matrix next = Matrix::Constant(samples.rows(), samples.cols(), kNaN);
    if (const Index count = samples.rows() - 2; count > 0)
      next.middleRows(1, count) =
          side * (samples.topRows(count) + samples.bottomRows(count)) + middle * samples.middleRows(1, count);
    samples = isImage ? next.transpose() : next;
  }
  return samples;
}

// Second differences, scaled so that white noise keeps its deviation.
Matrix finestDetailOf(const Matrix& samples, bool isImage) {
  return filtered(samples, isImage, 1 / std::sqrt(6.0), -2 / std::sqrt(6.0));
}

double deviationOf(const Matrix& detail) {
  constexpr Index kFewest = 12;
  return detail.array().isFinite().count() < std::min(kFewest, detail.size() / 4)
             ? 0
             : typicalSize(detail.reshaped(), 0) / kMedianOfNormal;
}

// Bright spots have real detail too, which fourth differences suppress better. A series needs no such rule, since its
// λ is chosen on held-out samples.
double noiseOfBrightParts(const Matrix& samples, const Matrix& detail) {
  const Matrix smooth = filtered(samples, true, 1.0 / 3, 1.0 / 3);
  const auto isKnown = smooth.array().isFinite();
  const double mean = isKnown.select(smooth, 0).sum() / static_cast<double>(isKnown.count());
  const double bright = std::lerp(mean, smooth.maxCoeff<Eigen::PropagateNumbers>(), 0.2);
  const Matrix finer = filtered(detail, true, std::sqrt(6.0 / 70), -2 * std::sqrt(6.0 / 70));
  return deviationOf((smooth.array() > bright).select(finer, kNaN));
}

// JPEG smooths each block of 8×8 pixels on its own, so its error shows only where four blocks meet.
double noiseAtBlockCorners(const Matrix& detail, Extent extent) {
  if (std::min(extent.height, extent.width) < 48) return 0;
  return deviationOf(Matrix::NullaryExpr(detail.rows(), detail.cols(), [&](Index i, Index j) {
    return (i + 1) % 8 < 2 && (j % extent.width + 1) % 8 < 2 ? detail(i, j) : kNaN;
  }));
}

// In a noisy signal, many samples share the highest value only where the sensor could go no higher.
Index dropSaturated(View channel) {
  const double top = channel.maxCoeff<Eigen::PropagateNumbers>();
  const double next = (channel.array() < top).select(channel, -kInfinity).maxCoeff();
  const Index atTop = (channel.array() == top).count();
  if (std::isinf(next) || atTop < 3 * (channel.array() == next).count() + 1 || 10 * atTop > 9 * channel.size())
    return 0;
  channel = (channel.array() == top).select(kNaN, channel);
  return atTop;
}

// How one sample stands out from those around it, upward or downward.
struct Spike {
  double overNeighbours = 0;    ///< in an image, over all but the highest of them, which may be faulty too
  double overSurroundings = 0;  ///< over the median of those that are two steps away
  double roughness = 0;         ///< the typical distance of those from their median

  /// 1 for a lone sample, and near 0 for the top of a smooth hill.
  double sharpness() const { return overSurroundings > 0 ? overNeighbours / overSurroundings : 0; }
};

// `beyond` is the value past the edges.
Spike spikeAt(const Eigen::Ref<const Matrix>& plane, Index row, Index column, double sign, double beyond) {
  std::array<std::vector<double>, 2> rings;
  const Index reach = plane.cols() > 1 ? 2 : 0;
  for (Index j = column - reach; j <= column + reach; ++j) {
    for (Index i = row - 2; i <= row + 2; ++i) {
      const Index steps = std::max(std::abs(i - row), std::abs(j - column));
      const double value = i >= 0 && j >= 0 && i < plane.rows() && j < plane.cols() ? plane(i, j) : beyond;
      if (steps > 0 && !std::isnan(value)) rings[steps - 1].push_back(sign * value);
    }
  }
  auto& [near, far] = rings;
  if (near.size() < 2 || far.size() < 2) return {};
  std::ranges::sort(near, std::greater());
  std::ranges::sort(far);
  const double own = sign * plane(row, column);
  const double median = (far[far.size() / 2] + far[(far.size() - 1) / 2]) / 2;
  return {own - near[reach > 0 ? 1 : 0], own - median,
          typicalSize(Vector::Map(far.data(), std::ssize(far)).array() - median, 0)};
}

Index dropSpikes(Eigen::Map<Matrix> plane, const Matrix& kernel) {
  Index row = 0;
  Index column = 0;
  kernel.maxCoeff(&row, &column);
  const double ofPoint = spikeAt(kernel, row, column, 1, 0).sharpness();
  if (ofPoint > 0.7 || kernel.minCoeff() < -0.05 * kernel.maxCoeff()) return 0;
  const Matrix detail = finestDetailOf(plane, plane.cols() > 1);
  // A compressed picture shows no noise, and its small errors are no faults of the sensor.
  const auto isKnown = plane.array().isFinite();
  const double mean = isKnown.select(plane, 0).sum() / static_cast<double>(isKnown.count());
  const double least = std::max(8 * deviationOf(detail), 0.15 * isKnown.select((plane.array() - mean).abs(), 0).mean());
  const Matrix given = plane;
  Index count = 0;
  for (Index j = 0; j < plane.cols(); ++j) {
    for (Index i = 0; i < plane.rows(); ++i) {
      if (std::abs(detail(i, j)) < least / 2) continue;
      for (const double sign : {1, -1}) {
        const Spike spike = spikeAt(given, i, j, sign, kNaN);
        if (!(spike.overNeighbours > std::max(least, 4 * spike.roughness) && spike.sharpness() > (1 + ofPoint) / 2))
          continue;
        plane(i, j) = kNaN;
        ++count;
      }
    }
  }
  return count;
}

}  // namespace

NoiseLevel noiseIn(const ConstView& samples, Extent extent) {
  const bool isImage = extent.width > 1;
  const Matrix planes = samples.reshaped(extent.height, extent.size() / extent.height);
  const Matrix detail = finestDetailOf(planes, isImage);
  const double usual = deviationOf(detail);
  if (const double atCorners = noiseAtBlockCorners(detail, extent); atCorners > 1.3 * usual)
    return {1.5 * atCorners,
            "The picture shows the blocks of JPEG compression, whose error was taken as its noise. An uncompressed "
            "original would come out sharper."};
  if (const double bright = isImage ? noiseOfBrightParts(planes, detail) : 0; bright > 1.5 * usual)
    return {bright,
            "The noise grows with the brightness, as in photon counts. λ was chosen for the bright parts; a lower "
            "--lambda keeps more detail in the dark ones."};
  return {usual};
}

double noiseInFlatBlocks(const Vector& samples, Extent extent) {
  constexpr Index kSide = 8;
  constexpr double kMostBlocks = 60'000;
  constexpr Index kFewest = 40;
  using Block = Eigen::Matrix<double, kSide, kSide>;
  const Block cosines = cosineMatrix(kSide);
  const Block isHigh = Block::NullaryExpr([](Index i, Index j) { return i + j >= kSide ? 1.0 : 0.0; });
  const double lowest = samples.minCoeff<Eigen::PropagateNumbers>();
  const double highest = samples.maxCoeff<Eigen::PropagateNumbers>();
  const Index step = 1 + static_cast<Index>(std::sqrt(static_cast<double>(extent.size()) / kMostBlocks));
  std::vector<std::pair<double, double>> energies;  // low and high
  for (Index channel = 0; channel < extent.channels; ++channel) {
    const auto plane = Matrix::Map(&samples[channel * extent.area()], extent.height, extent.width);
    for (Index j = 0; j + kSide <= extent.width; j += step) {
      for (Index i = 0; i + kSide <= extent.height; i += step) {
        const Block block = plane.block<kSide, kSide>(i, j);
        // Saturated parts and plain borders hide the noise.
        if (block.hasNaN() || (block.array() == lowest || block.array() == highest).count() > 2 ||
            block.minCoeff() == block.maxCoeff())
          continue;
        Block squares = (cosines.lazyProduct(block).eval().lazyProduct(cosines.transpose())).cwiseAbs2();
        squares(0, 0) = 0;
        const double high = squares.cwiseProduct(isHigh).sum();
        energies.emplace_back(squares.sum() - high, high / isHigh.sum());
      }
    }
  }
  // Scattered gaps leave no block whole, but they leave enough patches of 3×3 pixels.
  if (std::ssize(energies) < 4 * kFewest)
    return samples.hasNaN()
               ? deviationOf(finestDetailOf(samples.reshaped(extent.height, extent.size() / extent.height), true))
               : kNaN;
  const Index count = std::max(kFewest, std::ssize(energies) / 20);
  std::ranges::nth_element(energies, energies.begin() + count);
  return std::sqrt(Vector::NullaryExpr(count, [&](Index k) { return energies[k].second; }).mean());
}

bool looksLikeCounts(const Signal& blurred) {
  const Index height = blurred.extent.height;
  const Matrix planes = blurred.samples.reshaped(height, blurred.samples.size() / height)
                            .rightCols(blurred.samples.size() / height - blurred.timeChannels());
  if ((planes.array() < 0 || (planes.array() - planes.array().round()).abs() > 0).any()) return false;
  const Eigen::ArrayXXd means = filtered(planes, blurred.isImage(), 1.0 / 3, 1.0 / 3);
  const Eigen::ArrayXXd squares = finestDetailOf(planes, blurred.isImage()).cwiseAbs2();
  const double middle = typicalSize(means.matrix().reshaped(), 0);
  // Plain noise could match the mean of all samples by chance, but not that of the dark and of the bright ones.
  return std::ranges::all_of(std::array{-1.0, 1.0}, [&](double sign) {
    const auto isChosen = sign * means > sign * middle;
    const double ratio = isChosen.select(squares, 0).sum() / isChosen.select(means, 0).sum();
    return ratio > 0.75 && ratio < 1.33;
  });
}

Vector baselinesOf(const Signal& traces) {
  constexpr Index kFewest = 50;
  if (traces.isImage()) return {};
  const Index length = traces.extent.height;
  Vector levels(traces.extent.channels - traces.timeChannels());
  bool matters = false;
  for (Index k = 0; k < levels.size(); ++k) {
    const auto trace = traces.samples.segment((traces.timeChannels() + k) * length, length);
    std::vector<double> sorted;
    std::ranges::copy_if(trace, std::back_inserter(sorted), [](double sample) { return !std::isnan(sample); });
    if (std::ssize(sorted) < kFewest) return {};
    std::ranges::sort(sorted);
    // At rest, half of the samples are under the level by the noise alone, so their median is 0.67 deviations under it.
    const double noise = std::max(noiseIn(trace, {length}).deviation, 1e-6 * (sorted.back() - sorted.front()));
    double level = sorted[sorted.size() / 100];
    Index under = 0;
    for (int step = 0; step < 50; ++step) {
      under = std::ranges::upper_bound(sorted, level) - sorted.begin();
      level = sorted[under / 2] + kMedianOfNormal * noise;
    }
    const bool rests = 20 * under > std::ssize(sorted) && sorted[sorted.size() / 200] > level - 4 * noise;
    if (!rests || sorted.back() < level + 6 * noise) return {};
    levels[k] = level;
    matters = matters || std::abs(level) > std::max(noise, 0.01 * (sorted.back() - level));
  }
  return matters ? levels : Vector();
}

std::vector<std::string> dropFaultySamples(Signal& blurred, const Matrix& kernel) {
  const Extent& extent = blurred.extent;
  Index saturated = 0;
  Index spikes = 0;
  for (Index channel = blurred.timeChannels(); channel < extent.channels; ++channel) {
    auto samples = blurred.samples.segment(channel * extent.area(), extent.area());
    saturated += dropSaturated(samples);
    spikes += dropSpikes({samples.data(), extent.height, extent.width}, kernel);
  }
  const char* noun = blurred.isImage() ? "pixel" : "sample";
  std::vector<std::string> notes;
  if (saturated > 0)
    notes.push_back(
        fmt::format("Left out as saturated, since they share the highest value: {}. What lies under them is a guess; a "
                    "shorter exposure would show it.",
                    counted(saturated, noun)));
  if (spikes > 0)
    notes.push_back(fmt::format("Left out as faults of the sensor, such as hot pixels, too sharp for this blur: {}.",
                                counted(spikes, noun)));
  return notes;
}

}  // namespace pdscope
