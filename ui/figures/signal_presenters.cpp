#include "core/models/tv/total_variation.h"
#include "ui/figures/presenters.h"
#include "ui/media/picture_file.h"
#include "ui/text.h"

namespace pdscope {
namespace {
constexpr QRgb kGapColor = 0xff1c4a2c;

// Of several channels one is drawn: the first that has gaps.
Index shownChannel(const Signal& measured) {
  const auto channels = measured.samples.reshaped(measured.extent.area(), measured.extent.channels);
  for (Index channel = 0; channel < channels.cols(); ++channel) {
    if (channels.col(channel).hasNaN()) return channel;
  }
  return measured.timeChannels();
}

Samples channelOf(const Signal& measured, const double* samples) {
  const double* first = samples + shownChannel(measured) * measured.extent.area();
  return samplesOf({first, first + measured.extent.area()});
}

// `owner` keeps the samples alive.
Raster rasterOf(const QString& caption, const Signal& like, const double* samples, std::shared_ptr<const void> owner) {
  const Extent extent = like.extent;
  return {caption, imageOf(like, Eigen::Map<const Vector>(samples, extent.size())).convertedTo(QImage::Format_RGB32),
          [samples, extent, owner = std::move(owner)](int row, int column, int channel) {
            return samples[channel * extent.area() + column * extent.height + row];
          },
          like.isColour() ? 3 : 1};
}

// So that a gap is not taken for a black pixel.
void tintGaps(Raster& raster) {
  for (int row = 0; row < raster.image.height(); ++row) {
    auto* line = reinterpret_cast<QRgb*>(raster.image.scanLine(row));
    for (int column = 0; column < raster.image.width(); ++column) {
      if (std::isnan(raster.value(row, column, 0))) line[column] = kGapColor;
    }
  }
}

// The original, what was measured, and a run's reconstruction.
class SignalPresenter : public Presenter {
 public:
  /// An empty caption leaves `measured` undrawn, as only the form of the signal. The original may be null.
  SignalPresenter(std::shared_ptr<const Signal> measured, std::shared_ptr<const Signal> original,
                  const QString& caption)
      : measured_(std::move(measured)),
        original_(std::move(original)),
        backdrop_(emptyReconstruction()),
        hasLevels_(!caption.isEmpty()) {
    measured_->isImage() ? addImages(caption) : addLines(caption);
  }

  bool hasImages() const override { return measured_->isImage(); }

  QStringList answerFilters() const override {
    const QStringList pictures{"PNG image (*.png)", "TIFF image (*.tif)", "JPEG image (*.jpg)"};
    QStringList filters{kNpyFilter, "MATLAB file (*.mat)"};
    if (!measured_->isImage() || measured_->extent.channels == 1) filters.prepend(kCsvFilter);
    if (measured_->medium == Signal::Medium::Sound) filters.prepend("WAV sound (*.wav)");
    if (!measured_->isImage()) return filters;
    return measured_->medium == Signal::Medium::Picture ? pictures + filters : filters + pictures;
  }

 protected:
  /// Draws the iterate's precomputed samples. The SNR or PSNR is that of `exported`.
  Reconstruction pictureOf(const IterateView& iterate, const ConstView& exported, const QString& count) const {
    Reconstruction shown{backdrop_, count};
    const Samples& samples = iterate.precomputed;
    if (measured_->isImage()) {
      const Signal own{.extent = measured_->extent, .samples = hasLevels_ || original_ ? Vector() : Vector(exported)};
      shown.plot.rasters.push_back(rasterOf(iterate.label,
                                            hasLevels_  ? *measured_
                                            : original_ ? *original_
                                                        : own,
                                            samples->data(), samples));
    } else {
      shown.plot.series.push_back({iterate.label, iterate.color, Series::Style::Line, nullptr,
                                   measured_->extent.channels == 1 ? samples : channelOf(*measured_, samples->data()),
                                   true});
    }
    if (!original_) return shown;
    const Fidelity fidelity = fidelityOf(*original_, (exported - original_->samples).norm());
    const QString decibels = QString("%1 %2 dB").arg(fidelity.name).arg(fidelity.decibels, 0, 'f', 1);
    shown.plot.title += ", " + decibels;
    shown.tally = count.isEmpty() ? decibels : decibels + " · " + count;
    return shown;
  }

  static Eigen::Map<const Vector> viewOf(const Samples& samples) { return {samples->data(), std::ssize(*samples)}; }

  std::shared_ptr<const Signal> measured_;
  std::shared_ptr<const Signal> original_;
  Plot backdrop_;

 private:
  void addImages(const QString& caption) {
    if (original_)
      backdrop_.rasters.push_back(
          rasterOf("Original", hasLevels_ ? *measured_ : *original_, original_->samples.data(), original_));
    if (!hasLevels_) return;
    backdrop_.rasters.push_back(rasterOf(caption, *measured_, measured_->samples.data(), measured_));
    if (!measured_->isColour()) tintGaps(backdrop_.rasters.back());
  }

  void addLines(const QString& caption) {
    const Index channel = shownChannel(*measured_);
    backdrop_.x.label = "Sample";
    backdrop_.y.label = !measured_->channelNames.empty() ? toQString(measured_->channelNames[channel])
                        : measured_->extent.channels > 1 ? QString("Channel %1").arg(channel + 1)
                                                         : "Value";
    if (original_)
      backdrop_.series.push_back(
          {"Original", {}, Series::Style::Line, nullptr, channelOf(*measured_, original_->samples.data())});
    if (hasLevels_)
      backdrop_.series.push_back(
          {caption, kAlarmColor, Series::Style::Specks, nullptr, channelOf(*measured_, measured_->samples.data())});
  }

  bool hasLevels_;  ///< the measured samples tell what is black and what is white
};

class SamplingPresenter final : public SignalPresenter {
 public:
  explicit SamplingPresenter(const std::shared_ptr<const Sampling>& sampling)
      : SignalPresenter({sampling, &sampling->measured()}, {sampling, originalOf(*sampling)},
                        QString("Measured, %1%").arg(100 * sampling->knownShare(), 0, 'g', 3)),
        sampling_(sampling) {}

  Reconstruction picture(const IterateView* iterate, Index /*frame*/) const override {
    if (iterate == nullptr) return {backdrop_};
    return pictureOf(*iterate,
                     original_ ? sampling_->filledIn(viewOf(iterate->precomputed), iterate->noisy).samples : Vector(),
                     toQString(withThousands(std::ssize(iterate->nonzeros->entries))) + " non-zero");
  }
  Samples precompute(const Vector& x) const override { return samplesFrom(sampling_->samplesOf(x)); }
  bool drawsNonzeros() const override { return true; }

 private:
  static const Signal* originalOf(const Sampling& sampling) {
    const std::optional<Signal>& original = sampling.original();
    return original ? &*original : nullptr;
  }

  std::shared_ptr<const Sampling> sampling_;
};

class VariationPresenter final : public SignalPresenter {
 public:
  VariationPresenter(const std::shared_ptr<const TotalVariation>& problem, const Vector* truth)
      : SignalPresenter({problem, problem->signal()},
                        truth == nullptr ? nullptr : std::make_shared<const Signal>(problem->signalOf(*truth)),
                        problem->hasMatrix() ? "" : "Noisy"),
        problem_(problem) {
    if (!hasImages() && !problem->hasMatrix()) backdrop_.series.back().color = QColor(kSpuriousColor);
  }

  Reconstruction picture(const IterateView* iterate, Index /*frame*/) const override {
    return iterate == nullptr ? Reconstruction{backdrop_} : pictureOf(*iterate, viewOf(iterate->precomputed), {});
  }
  Samples precompute(const Vector& x) const override { return samplesFrom(problem_->signalOf(x).samples); }

  Formulas formulas() const override {
    if (problem_->hasMatrix())
      return {nullptr, nullptr, nullptr, "½‖A%1 − b‖² + λ‖D%1‖₁", "Proximal step from %1", "Jumps of %1"};
    return {nullptr,
            "‖%1 − b‖",
            "max |%1 − b|",
            "½‖%1 − b‖² + λ‖D%1‖₁",
            measured_->samples.hasNaN() ? "Proximal step from %1" : "Bound on ‖%1 − optimum‖",
            "Jumps of %1"};
  }

 private:
  std::shared_ptr<const TotalVariation> problem_;
};

}  // namespace

std::shared_ptr<const Presenter> makeSamplingPresenter(const Problem& problem) {
  return std::make_shared<SamplingPresenter>(problem.arrays.sampling);
}

std::shared_ptr<const Presenter> makeVariationPresenter(const Problem& problem) {
  return std::make_shared<VariationPresenter>(
      std::static_pointer_cast<const TotalVariation>(problem.arrays.formulation), problem.truth.get());
}

}  // namespace pdscope
