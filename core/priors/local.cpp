#include <bit>

#include "core/operators/block_cosines.h"
#include "core/operators/short_time_fourier.h"
#include "core/priors/window_shrinkage.h"

namespace pdscope {
namespace {

// The window spreads the mean over the first two bins.
Vector weightsOfBins(const ShortTimeFourier& transform, double tilt) {
  const auto last = static_cast<double>(transform.bins() - 1);
  return Vector::NullaryExpr(transform.bins(), [&](Index bin) {
    return bin < 2 ? 0 : weightOfFrequency(static_cast<double>(bin) / last, tilt);
  });
}

// The mean of what a Wiener gain leaves in long windows, which suit steady tones, and in short ones, which suit onsets.
// What lies past the ends is filled in like a gap. A mirror image there would reverse the phase of every tone, and
// spoil the gaps that lie within a window of an end.
class SeriesShrinkage final : public Shrinkage {
 public:
  SeriesShrinkage(const Domain& domain, Index window)
      : length_(domain.extent.height),
        unit_(domain.unit),
        margin_(window / 2),
        momentum_(domain.schedule.momentum),
        scales_(domain.extent.channels) {
    for (const Index own : {window, std::max<Index>(window / 4, 8)}) {
      transforms_.push_back(std::make_unique<ShortTimeFourier>(Extent{length_ + 2 * margin_}, own));
      weights_.push_back(weightsOfBins(*transforms_.back(), domain.shape.tilt));
    }
    // The channels of a table may have units of their own.
    for (Index channel = 0; channel < scales_.size(); ++channel)
      scales_[channel] = largeCoefficient(
          withMirrorImages((*domain.estimate)(Eigen::seqN(channel * length_ * unit_, length_, unit_))));
    first_ = scales_.maxCoeff() > 0 ? scales_.maxCoeff() : 1;
    scales_ /= first_;
  }

  double firstThreshold() const override { return 0.6 * first_; }

  void apply(View x, double threshold, Memory& memory) const override {
    const Index lines = scales_.size() * unit_;
    const bool isFirst = memory.round++ == 0;
    if (isFirst) memory.beyond = memory.beyondBefore = Matrix(2 * margin_, lines);
    for (Index line = 0; line < lines; ++line) {
      const auto places = Eigen::seqN(line / unit_ * length_ * unit_ + line % unit_, length_, unit_);
      auto beyond = memory.beyond.col(line);
      auto before = memory.beyondBefore.col(line);
      Vector series = withMirrorImages(x(places));
      if (isFirst) {
        beyond << series.head(margin_), series.tail(margin_);
        before = beyond;
      }
      const Vector ahead = beyond + momentum_ * (beyond - before);
      series.head(margin_) = ahead.head(margin_);
      series.tail(margin_) = ahead.tail(margin_);
      Vector mean = Vector::Zero(series.size());
      for (std::size_t i = 0; i < transforms_.size(); ++i)
        transforms_[i]->addShrunk(series, threshold * scales_[line / unit_] * weights_[i], mean);
      mean /= static_cast<double>(transforms_.size());
      x(places) = mean.segment(margin_, length_);
      before = beyond;
      beyond << mean.head(margin_), mean.tail(margin_);
    }
  }

 private:
  template <class Series>
  Vector withMirrorImages(const Series& series) const {
    Vector longer(length_ + 2 * margin_);
    longer.segment(margin_, length_) = series;
    for (Index step = 1; step <= margin_; ++step) {
      longer[margin_ - step] = series[mirrored(-step, length_)];
      longer[margin_ + length_ - 1 + step] = series[mirrored(length_ - 1 + step, length_)];
    }
    return longer;
  }

  // The mean size of a coefficient over its weight, with each counted by its size.
  double largeCoefficient(const Vector& series) const {
    constexpr Index kMostFrames = 64;
    const ShortTimeFourier& transform = *transforms_[0];
    const auto weights = weights_[0].array();
    double squares = 0;
    double sum = 0;
    for (Index frame = 0; frame < transform.frames(); frame += 1 + transform.frames() / kMostFrames) {
      const Eigen::ArrayXd sizes = transform.magnitudes(series, frame);
      squares += (weights > 0).select(sizes.square() / weights, 0).sum();
      sum += (weights > 0).select(sizes, 0).sum();
    }
    return sum > 0 ? squares / sum : 0;
  }

  std::vector<std::unique_ptr<const ShortTimeFourier>> transforms_;
  std::vector<Vector> weights_;
  Index length_;
  Index unit_;
  Index margin_;
  double momentum_;
  Vector scales_;
  double first_ = 1;
};

Term shortTimeTerm(const Domain& domain) {
  const Index usual = std::clamp<Index>(
      static_cast<Index>(std::bit_floor(static_cast<std::uint64_t>(domain.extent.height / 4))), 8, 512);
  const Index window = domain.shape.window > 0 ? domain.shape.window : usual;
  const auto transform = std::make_shared<ShortTimeFourier>(domain.extent, window);
  const Vector weights = weightsOfBins(*transform, domain.shape.tilt) / 2;
  return {.analysis = transform,
          .entryWeights = std::make_shared<const Vector>(weights.replicate(transform->rows() / 2 / weights.size(), 1)),
          .run = 2,
          .shrinkage = domain.estimate ? std::make_shared<SeriesShrinkage>(domain, window) : nullptr};
}

Term blockTerm(const Domain& domain) {
  const Index side = domain.extent.isVolume    ? 8
                     : domain.shape.window > 0 ? std::min<Index>(domain.shape.window, 32)
                                               : 16;
  const auto transform = std::make_shared<BlockCosines>(domain.extent, side / 2, domain.isColour);
  const auto weightAt = [&](double frequency) { return weightOfFrequency(frequency, domain.shape.tilt) / 2; };
  return {.analysis = transform,
          .entryWeights = std::make_shared<const Vector>(transform->ofFrequencies(weightAt)),
          .shrinkage = domain.estimate ? blockShrinkage(domain, side) : nullptr};
}

}  // namespace

Prior localPrior() {
  return {"local",
          "Local cosines",
          "Σwₖ|(Wx)ₖ|",
          "large coefficient",
          [](const Domain& domain) { return domain.extent.width > 1 ? blockTerm(domain) : shortTimeTerm(domain); },
          1e-6,
          PriorFamily::Windows,
          onAnySignal};
}

}  // namespace pdscope
