#include "core/operators/short_time_fourier.h"

#include <numbers>

#include "core/base/parallel.h"

namespace pdscope {

// Calls visit(place in the window, sample counted from `within.first`), for the samples of a channel within that range.
template <class Visit>
void ShortTimeFourier::forSamples(Index frame, Columns within, Visit visit) const {
  const Index start = startOf(frame);
  const bool isInside = start >= 0 && start + window_ <= extent_.height;
  for (Index i = 0; i < window_; ++i) {
    const Index j = (isInside ? start + i : mirrored(start + i, extent_.height)) - within.first;
    if (j >= 0 && j < within.count) visit(i, j);
  }
}

ShortTimeFourier::ShortTimeFourier(Extent extent, Index window)
    : extent_(extent),
      window_(window),
      frames_((extent.height - 1) / (window / 4) + 4),
      taper_(Vector::NullaryExpr(
                 window,
                 [window](Index i) {
                   return std::pow(
                       std::sin(std::numbers::pi * (static_cast<double>(i) + 0.5) / static_cast<double>(window)), 2);
                 })
                 .normalized()),
      rowScales_(Vector::Constant(bins(), std::sqrt(0.5))),
      fft_(Fft::Of::Real, window) {
  rowScales_[0] = rowScales_[bins() - 1] = 0.5;
  // WᵀW is diagonal, and largest where the mirror images add to it.
  Vector cover = Vector::Zero(std::min(extent.height, window));
  for (const Index first : {Index{0}, extent.height - cover.size()}) {
    cover.setZero();
    forFrames(
        {first, cover.size()}, [&](Index /*channel*/, Index frame, Vector& /*samples*/, ComplexVector& /*spectrum*/) {
          forSamples(frame, {first, cover.size()},
                     [&](Index i, Index j) { cover[j] += taper_[i] * taper_[i] * static_cast<double>(window) / 4; });
        });
    squaredNorm_ = std::max(squaredNorm_, cover.maxCoeff());
  }
}

// The frames that may hold a sample of the block. Those that run at the same time share no sample.
template <class Visit>
void ShortTimeFourier::forFrames(Columns block, Visit visit) const {
  constexpr Index kFramesInRun = 32;
  const Index length = extent_.height;
  for (Index channel = block.first / length; channel * length < block.first + block.count; ++channel) {
    const Index low = block.first - channel * length;
    const Index first = low < window_ ? 0 : low / (window_ / 4);
    const Index end = low + block.count > length - window_ ? frames_ : (low + block.count - 1) / (window_ / 4) + 4;
    const Index runs = (end - first + kFramesInRun - 1) / kFramesInRun;
    for (Index parity = 0; parity < 2; ++parity) {
      parallelFor((runs + 1 - parity) / 2, 1 + 512 / window_, [&](Index firstPair, Index count) {
        Vector samples(window_);
        ComplexVector spectrum(bins());
        for (Index pair = firstPair; pair < firstPair + count; ++pair) {
          const Index from = first + (2 * pair + parity) * kFramesInRun;
          for (Index frame = from; frame < std::min(from + kFramesInRun, end); ++frame)
            visit(channel, frame, samples, spectrum);
        }
      });
    }
  }
}

void ShortTimeFourier::transform(Columns block, const ConstView& t, const TakeWindow& take) const {
  forFrames(block, [&](Index channel, Index frame, Vector& samples, ComplexVector& spectrum) {
    samples.setZero();
    forSamples(frame, {block.first - channel * extent_.height, block.count},
               [&](Index i, Index j) { samples[i] = taper_[i] * t[j]; });
    fft_.forward(samples, spectrum);
    spectrum.array() *= rowScales_.array();
    take((channel * frames_ + frame) * 2 * bins(), Vector::Map(reinterpret_cast<double*>(spectrum.data()), 2 * bins()));
  });
}

void ShortTimeFourier::addAdjoint(Columns block, const ConstView& y, double scale, View out) const {
  forFrames(block, [&](Index channel, Index frame, Vector& samples, ComplexVector& spectrum) {
    Vector::Map(reinterpret_cast<double*>(spectrum.data()), 2 * bins()) =
        y.segment((channel * frames_ + frame) * 2 * bins(), 2 * bins());
    // The real transform counts each frequency twice, but for the two that are real.
    spectrum.array() *= scale / 4 / rowScales_.array();
    fft_.backward(spectrum, samples);
    forSamples(frame, {block.first - channel * extent_.height, block.count},
               [&](Index i, Index j) { out[j] += taper_[i] * samples[i]; });
  });
}

void ShortTimeFourier::addShrunk(const Vector& series, const Vector& thresholds, Vector& sum) const {
  const Index length = extent_.height;
  const Eigen::ArrayXd squares = thresholds.array().square() + std::numeric_limits<double>::min();

  forFrames({0, length}, [&](Index /*channel*/, Index frame, Vector& samples, ComplexVector& spectrum) {
    const Index start = startOf(frame);
    const Index first = std::max<Index>(start, 0);
    const Index count = std::min(start + window_, length) - first;
    if (count == window_) {
      samples = taper_.cwiseProduct(series.segment(start, window_));
    } else {
      forSamples(frame, {0, length}, [&](Index i, Index j) { samples[i] = taper_[i] * series[j]; });
    }
    fft_.forward(samples, spectrum);
    for (Index bin = 0; bin < bins(); ++bin) {
      const double energy = spectrum[bin].real() * spectrum[bin].real() + spectrum[bin].imag() * spectrum[bin].imag();
      spectrum[bin] *= energy / (4 * (energy + squares[bin]));
    }
    fft_.backward(spectrum, samples);
    sum.segment(first, count) += taper_.cwiseProduct(samples).segment(first - start, count);
  });
}

Vector ShortTimeFourier::magnitudes(const ConstView& series, Index frame) const {
  Vector samples(window_);
  ComplexVector spectrum(bins());
  forSamples(frame, {0, extent_.height}, [&](Index i, Index j) { samples[i] = taper_[i] * series[j]; });
  fft_.forward(samples, spectrum);
  return spectrum.cwiseAbs();
}

}  // namespace pdscope
