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
