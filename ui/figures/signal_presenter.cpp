#include "core/io/problems/answer_file.h"
#include "core/models/models.h"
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
class SignalPresenter final : public Presenter {
 public:
  explicit SignalPresenter(const Problem& problem)
      : problem_(problem), sampling_(problem.arrays.sampling), backdrop_(emptyReconstruction()) {
    QString caption = "Noisy";
    if (sampling_) {
      measured_ = {sampling_, &sampling_->measured()};
      if (const std::optional<Signal>& original = sampling_->original()) original_ = {sampling_, &*original};
      if (fillsIn()) caption = QString("Measured, %1%").arg(100 * sampling_->knownShare(), 0, 'g', 3);
    } else {
      measured_ = std::make_shared<const Signal>(Signal{.extent = problem.domain.extent});
      if (problem.truth)
        original_ = std::make_shared<const Signal>(Signal{.extent = problem.domain.extent, .samples = *problem.truth});
    }
    measured_->isImage() ? addImages(caption) : addLines(caption);
  }

  Samples precompute(const Vector& x, const ModelOptions& options) const override {
    Vector unknowns = unknownsOf(problem_, options, x);
    return samplesFrom(sampling_ ? sampling_->samplesOf(std::move(unknowns)) : unknowns);
  }
  bool drawsNonzeros() const override { return fillsIn(); }

  Formulas formulas() const override {
    return sampling_ && !fillsIn() ? Formulas{nullptr, "‖%1 − b‖", "max |%1 − b|"} : Formulas();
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

  Reconstruction picture(const IterateView* iterate, Index /*frame*/) const override {
    if (iterate == nullptr) return {backdrop_};
    const bool hasCoefficients =
        fillsIn() && fromName<BasisKind>(capabilitiesOf(problem_, iterate->settings->model).prior).has_value();
    const QString count =
        hasCoefficients ? toQString(withThousands(std::ssize(iterate->nonzeros->entries))) + " non-zero" : "";
    Reconstruction shown{backdrop_, count};
    const Samples& samples = iterate->precomputed;
    if (measured_->isImage()) {
      // What was measured, or else the original, tells what is black and what is white.
      const Signal own{.extent = measured_->extent,
                       .samples = sampling_ || original_ ? Vector() : Vector(viewOf(samples))};
      const Signal& levels = sampling_ ? *measured_ : original_ ? *original_ : own;
      shown.plot.rasters.push_back(rasterOf(iterate->label, levels, samples->data(), samples));
    } else {
      shown.plot.series.push_back({iterate->label, iterate->color, Series::Style::Line, nullptr,
                                   measured_->extent.channels == 1 ? samples : channelOf(*measured_, samples->data()),
                                   true});
    }
    if (!original_) return shown;
    // As it would be exported.
    const Vector exported =
        sampling_ ? sampling_->filledIn(viewOf(samples), treatsAsNoisy(problem_, *iterate->settings)).samples
                  : Vector(viewOf(samples));
    const Fidelity fidelity = fidelityOf(*original_, (exported - original_->samples).norm());
    const QString decibels = QString("%1 %2 dB").arg(fidelity.name).arg(fidelity.decibels, 0, 'f', 1);
    shown.plot.title += ", " + decibels;
    shown.tally = count.isEmpty() ? decibels : decibels + " · " + count;
    return shown;
  }

 private:
  bool fillsIn() const { return sampling_ && sampling_->basis(); }

  void addImages(const QString& caption) {
    if (original_)
      backdrop_.rasters.push_back(
          rasterOf("Original", sampling_ ? *measured_ : *original_, original_->samples.data(), original_));
    if (!sampling_) return;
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
    backdrop_.series.push_back({caption, fillsIn() ? kAlarmColor : kSpuriousColor, Series::Style::Specks, nullptr,
                                channelOf(*measured_, measured_->samples.data())});
  }

  Problem problem_;
  std::shared_ptr<const Sampling> sampling_;  ///< null for an image behind an operator
  std::shared_ptr<const Signal> measured_;    ///< without a sampling, only the form
  std::shared_ptr<const Signal> original_;    ///< null when unknown
  Plot backdrop_;
};

}  // namespace

std::shared_ptr<const Presenter> makeSignalPresenter(const Problem& problem) {
  return std::make_shared<SignalPresenter>(problem);
}

Raster rasterOf(const QString& caption, const Signal& like, const double* samples, std::shared_ptr<const void> owner) {
  const Extent extent = like.extent;
  return {caption, imageOf(like, Eigen::Map<const Vector>(samples, extent.size())).convertedTo(QImage::Format_RGB32),
          [samples, extent, owner = std::move(owner)](int row, int column, int channel) {
            return samples[channel * extent.area() + column * extent.height + row];
          },
          like.isColour() ? 3 : 1};
}

}  // namespace pdscope
