#include "ui/figures/presenters.h"
#include "ui/figures/signal_presenter.h"
#include "ui/media/picture_file.h"
#include "ui/plots/heat_map.h"
#include "ui/text.h"

namespace pdscope {
namespace {

constexpr QRgb kGapColor = 0xff1c4a2c;

// So that a gap is not taken for a black pixel.
void tintGaps(Raster& raster) {
  for (int row = 0; row < raster.image.height(); ++row) {
    auto* line = reinterpret_cast<QRgb*>(raster.image.scanLine(row));
    for (int column = 0; column < raster.image.width(); ++column) {
      if (std::isnan(raster.value(row, column, 0))) line[column] = kGapColor;
    }
  }
}

// On a logarithmic scale, since the centre outshines all else.
Raster rasterOfKSpace(const QString& caption, Matrix moduli) {
  const auto sizes = std::make_shared<const Matrix>(std::move(moduli));
  const double typical = typicalSize(sizes->reshaped(), 1);
  const auto level = [&](int row, int column, int) {
    return (*sizes)(row, column) > 0 ? 2 + std::log1p((*sizes)(row, column) / typical) : 0;
  };
  return {caption,
          heatMap({static_cast<int>(sizes->cols()), static_cast<int>(sizes->rows())},
                  greyBar(0, 2 + 0.7 * std::log1p(sizes->maxCoeff() / typical)), level),
          [sizes](int row, int column, int) { return (*sizes)(row, column) > 0 ? (*sizes)(row, column) : kNaN; }};
}

Raster rasterOfViews(const QString& caption, Matrix views) {
  const auto kept = std::make_shared<const Matrix>(std::move(views));
  const auto value = [kept](int row, int column, int) { return (*kept)(row, column); };
  const ColorBar bar = greyBar(kept->minCoeff(), std::max(kept->maxCoeff(), kept->minCoeff() + 1e-300));
  return {caption, heatMap({static_cast<int>(kept->cols()), static_cast<int>(kept->rows())}, bar, value), value};
}

class ImagePresenter final : public SignalPresenter {
 public:
  explicit ImagePresenter(const Problem& problem) : SignalPresenter(problem) {
    if (plain_) views_ = {Shown::Comparison, Shown::BeforeAndAfter};
    if (original_ || !plain_) views_.push_back(Shown::WithOriginal);
    backdrop_ = backdropOf(0);
  }

  bool hasImages() const override { return true; }
  Frames frames() const override {
    return {measured_->isColour() ? 0 : measured_->extent.channels, measured_->extent.isVolume ? "Slice" : "Channel"};
  }

  QStringList viewNames() const override {
    QStringList names;
    for (const Shown view : views_)
      names << (view == Shown::Comparison       ? "Compare"
                : view == Shown::BeforeAndAfter ? "Before and after"
                                                : "With the original");
    return names;
  }

  Reconstruction pictureAs(Index view, const IterateView* iterate, Index frame) const override {
    const Shown wanted = views_[view < std::ssize(views_) ? view : 0];
    const Backdrop backdrop = frame == 0 ? backdrop_ : backdropOf(frame);
    Reconstruction shown{emptyReconstruction()};
    std::vector<Raster>& rasters = shown.plot.rasters;
    for (const auto& raster : {wanted == Shown::WithOriginal ? backdrop.original : std::nullopt, backdrop.measured,
                               wanted == Shown::Comparison ? backdrop.plain : std::nullopt}) {
      if (raster) rasters.push_back(*raster);
    }
    if (iterate == nullptr) return shown;
    const Samples answer = answerOf(*iterate);
    // What was measured, or else the original, tells what is black and what is white.
    const Signal own{.extent = measured_->extent,
                     .samples = measurement_ || original_ ? Vector() : Vector(viewOf(answer))};
    const Signal& levels = measurement_ ? *measured_ : original_ ? *original_ : own;
    rasters.push_back(rasterOf(wanted == Shown::Comparison ? withScore(iterate->label, answer) : iterate->label, levels,
                               answer->data() + offsetOf(frame), answer));
    if (wanted == Shown::Comparison && original_) rasters.push_back(errorOf(answer, frame));
    addScores(*iterate, answer, shown);
    return shown;
  }

 private:
  enum class Shown { Comparison, BeforeAndAfter, WithOriginal };
  struct Backdrop {
    std::optional<Raster> original;
    std::optional<Raster> measured;
    std::optional<Raster> plain;
  };

  Index offsetOf(Index frame) const { return frame * measured_->extent.area(); }
  QString withScore(const QString& name, const Samples& samples) const {
    return original_ ? name + ", " + scoreOf(samples) : name;
  }

  Backdrop backdropOf(Index frame) const {
    Backdrop backdrop;
    if (original_)
      backdrop.original = rasterOf("Original", measurement_ ? *measured_ : *original_,
                                   original_->samples.data() + offsetOf(frame), original_);
    if (plain_)
      backdrop.plain = rasterOf(withScore(plainName_, plain_), *measured_, plain_->data() + offsetOf(frame), plain_);
    if (hasSpectrum_) {
      backdrop.measured = (measurement_->hasSteepSpectrum() ? rasterOfKSpace : rasterOfViews)(
          measuredCaption(), measurement_->spectrum(frame));
    } else if (measurement_) {
      backdrop.measured =
          rasterOf(measuredCaption(), *measured_, measured_->samples.data() + offsetOf(frame), measured_);
      if (!measured_->isColour()) tintGaps(*backdrop.measured);
    }
    return backdrop;
  }

  // On the scale of the plain method's error, so that it fades as a run does better.
  Raster errorOf(const Samples& answer, Index frame) const {
    const Extent& extent = measured_->extent;
    const Index channels = measured_->isColour() ? 3 : 1;
    const auto sizesOf = [&](const Samples& samples) {
      const Vector error = (viewOf(samples) - original_->samples).segment(offsetOf(frame), channels * extent.area());
      return Vector(error.reshaped(extent.area(), channels).rowwise().norm() / std::sqrt(channels));
    };
    const auto sizes = std::make_shared<const Vector>(sizesOf(answer));
    const Vector ofPlain = sizesOf(plain_);
    const double white =
        numberText(std::max(2 * ofPlain.squaredNorm() / std::max(ofPlain.sum(), 1e-300), 1e-300), 2).toDouble();
    const auto value = [sizes, height = extent.height](int row, int column, int) {
      return (*sizes)[column * height + row];
    };
    return {"Error, white at " + typesetNumber(white),
            heatMap({static_cast<int>(extent.width), static_cast<int>(extent.height)}, greyBar(0, white), value),
            value};
  }

  std::vector<Shown> views_;
  Backdrop backdrop_;  ///< of the first frame
};

}  // namespace

std::shared_ptr<const Presenter> makeImagePresenter(const Problem& problem) {
  return std::make_shared<ImagePresenter>(problem);
}

Raster rasterOf(const QString& caption, const Signal& like, const double* samples, std::shared_ptr<const void> owner) {
  const Extent extent = like.extent;
  const int channels = like.isColour() ? 3 : 1;
  return {caption, imageOf(like, Vector::Map(samples, channels * extent.area())).convertedTo(QImage::Format_RGB32),
          [samples, extent, owner = std::move(owner)](int row, int column, int channel) {
            return samples[channel * extent.area() + column * extent.height + row];
          },
          channels};
}

}  // namespace pdscope
