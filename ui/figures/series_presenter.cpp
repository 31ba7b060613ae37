#include "core/operators/short_time_fourier.h"
#include "ui/figures/presenters.h"
#include "ui/figures/signal_presenter.h"
#include "ui/plots/colors.h"
#include "ui/plots/heat_map.h"
#include "ui/text.h"

namespace pdscope {
namespace {

// Decibels under the loudest, over time and frequency. A long sound shows some of its frames.
Plot spectrogramOf(const ConstView& sound, int rate, double loudest) {
  constexpr Index kWindow = 512;
  constexpr Index kColumns = 160;
  constexpr Index kBinsInRow = 2;
  constexpr double kDepth = 80;
  const ShortTimeFourier transform({sound.size()}, kWindow);
  const Index columns = std::min(kColumns, transform.frames());
  const Index rows = kWindow / 2 / kBinsInRow;
  const auto levels = std::make_shared<Matrix>(columns, rows);
  CellMap map{"dB", {}, {}, {}, sequentialBar(-kDepth, 0), false, [levels](int cell) {
                return QString("%1 dB").arg((*levels)(cell), 0, 'f', 0);
              }};
  for (Index column = 0; column < columns; ++column) {
    const Vector sizes = transform.magnitudes(sound, 1 + column * (transform.frames() - 2) / columns).head(kWindow / 2);
    levels->row(column) =
        20 * (sizes.reshaped(kBinsInRow, rows).colwise().maxCoeff().array() / (loudest * std::sqrt(kWindow / 6.0)))
                 .max(1e-12)
                 .log10();
  }
  map.values.assign(levels->data(), levels->data() + levels->size());
  for (Index edge = 0; edge <= columns; ++edge)
    map.xEdges.push_back(static_cast<double>(edge * sound.size()) / static_cast<double>(columns * rate));
  for (Index edge = 0; edge <= rows; ++edge)
    map.yEdges.push_back(static_cast<double>(edge * rate) / static_cast<double>(2000 * rows));
  Plot plot;
  plot.title = "Spectrogram";
  plot.x.label = "Time (s)";
  plot.y.label = "Frequency (kHz)";
  plot.xRange = {0, map.xEdges.back()};
  plot.yRange = {0, map.yEdges.back()};
  plot.map = std::make_shared<const CellMap>(std::move(map));
  return plot;
}

class SeriesPresenter final : public SignalPresenter {
 public:
  explicit SeriesPresenter(const Problem& problem)
      : SignalPresenter(problem), length_(measured_->extent.height), places_(placesOfSamples(*measured_)) {
    // Those with gaps come first.
    for (Index channel = measured_->timeChannels(); channel < measured_->extent.channels; ++channel)
      channels_.push_back(channel);
    std::stable_partition(channels_.begin(), channels_.end(), [this](Index channel) {
      return measured_->samples.segment(channel * length_, length_).hasNaN();
    });
    backdrop_ = backdropOf(channels_[0]);
  }

  Frames frames() const override { return {std::ssize(channels_), "Series"}; }
  QStringList viewNames() const override {
    return original_ && plain_ ? QStringList{"Signal", "Error"} : QStringList();
  }

  Reconstruction pictureAs(Index view, const IterateView* iterate, Index frame) const override {
    const Index channel = channels_[frame];
    Reconstruction shown{frame == 0 ? backdrop_ : backdropOf(channel)};
    const bool showsError = view == 1 && original_ && plain_;
    const auto curveOf = [&](const Samples& samples) {
      if (showsError) return part(viewOf(samples) - original_->samples, channel);
      return std::ssize(*samples) == length_ ? samples : part(viewOf(samples), channel);
    };
    if (showsError) {
      shown.plot.y.label = "Error";
      shown.plot.series = {{plainName_, kSpuriousColor, Series::Style::Line, places_, curveOf(plain_)}};
    }
    if (hasSpectrum_) shown.aside = spectrumPlot();
    if (iterate == nullptr) return shown;
    const Samples answer = answerOf(*iterate);
    shown.plot.series.push_back({iterate->label, iterate->color, Series::Style::Line, places_, curveOf(answer), true});
    addScores(*iterate, answer, shown);
    if (measured_->sampleRate > 0 && !shown.aside) {
      shown.aside = spectrogramOf(viewOf(answer).segment(channel * length_, length_), measured_->sampleRate,
                                  std::max(measured_->peak() / 2, 1e-12));
      shown.asideShare = 2;
    }
    return shown;
  }

 private:
  Samples part(const ConstView& samples, Index channel) const {
    const auto values = samples.segment(channel * length_, length_);
    return falls_ ? samplesFrom(values.reverse()) : samplesFrom(values);
  }

  Plot spectrumPlot() const {
    Plot plot;
    plot.title = measuredCaption();
    plot.x = {.label = "Frequency", .wholeNumbers = true};
    plot.y = {.label = "Modulus", .logarithmic = true};
    const Index lowest = -(length_ / 2);
    plot.series = {{{},
                    kAlarmColor,
                    Series::Style::Cloud,
                    samplesFrom(Vector::LinSpaced(length_, 0, static_cast<double>(length_ - 1)).array() +
                                static_cast<double>(lowest)),
                    samplesFrom(measurement_->spectrum(0).col(0))}};
    return plot;
  }

  Plot backdropOf(Index channel) const {
    Plot plot = emptyReconstruction();
    const std::vector<std::string>& names = measured_->channelNames;
    plot.x = {.label = measured_->sampleRate > 0 ? "Time (s)"
                       : !places_                ? "Sample"
                       : names.empty()           ? "Time"
                                                 : toQString(names[0]),
              .wholeNumbers = !places_};
    plot.y.label = !names.empty()                   ? toQString(names[channel])
                   : measured_->extent.channels > 1 ? QString("Channel %1").arg(channel + 1)
                   : problem_.isComplex()           ? "Modulus"
                                                    : "Value";
    if (original_)
      plot.series.push_back({"Original", {}, Series::Style::Line, places_, part(original_->samples, channel)});
    if (plain_)
      plot.series.push_back({plainName_, kSpuriousColor, Series::Style::Line, places_, part(viewOf(plain_), channel)});
    if (!hasSpectrum_)
      plot.series.push_back({measuredCaption(), measurement_->basis() ? kAlarmColor : kSpuriousColor,
                             Series::Style::Specks, places_, part(measured_->samples, channel)});
    return plot;
  }

  Index length_;
  Samples places_;
  bool falls_ = measured_->timesFall();  ///< and is drawn rising
  Indices channels_;
  Plot backdrop_;  ///< of the first of them
};

}  // namespace

Samples placesOfSamples(const Signal& series) {
  const Index length = series.extent.height;
  if (series.sampleRate > 0)
    return samplesFrom(Vector::LinSpaced(length, 0, static_cast<double>(length - 1)) / series.sampleRate);
  if (series.timesFall()) return samplesFrom(series.samples.head(length).reverse());
  return series.timeChannels() > 0 ? samplesFrom(series.samples.head(length)) : nullptr;
}

std::shared_ptr<const Presenter> makeSeriesPresenter(const Problem& problem) {
  return std::make_shared<SeriesPresenter>(problem);
}

}  // namespace pdscope
