#include "ui/workspace/signal_plot.h"

#include "ui/workspace/picture_file.h"
#include "ui/workspace/subject.h"
#include "ui/workspace/text.h"

namespace pdscope {
namespace {

constexpr QRgb kMeasuredColor = 0xe5383b;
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

}  // namespace

Plot signalBackdrop(const std::shared_ptr<const Sampling>& sampling) {
  const Signal& measured = sampling->measured();
  const auto& original = sampling->original();
  const double share = sampling->knownShare();
  const QString known = QString("Measured, %1%").arg(100 * share, 0, 'g', 3);
  Plot plot;
  plot.title = "Reconstruction";
  if (measured.isImage()) {
    if (original) plot.rasters.push_back(rasterOf("Original", measured, original->samples.data(), sampling));
    plot.rasters.push_back(rasterOf(known, measured, measured.samples.data(), sampling));
    if (!measured.isColour()) tintGaps(plot.rasters.back());
    return plot;
  }
  const Index channel = shownChannel(measured);
  plot.x = {.label = "Sample", .wholeNumbers = true};
  plot.y.label = !measured.channelNames.empty() ? toQString(measured.channelNames[channel])
                 : measured.extent.channels > 1 ? QString("Channel %1").arg(channel + 1)
                                                : "Value";
  if (original)
    plot.series.push_back(
        {"Original", {}, Series::Style::Line, nullptr, channelOf(measured, original->samples.data())});
  plot.series.push_back(
      {known, kMeasuredColor, Series::Style::Specks, nullptr, channelOf(measured, measured.samples.data())});
  return plot;
}

QString addRecoveredSignal(Plot& plot, const Sampling& sampling, const Samples& samples, bool noisy, Series look) {
  const Signal& measured = sampling.measured();
  if (measured.isImage()) {
    plot.rasters.push_back(rasterOf(look.name, measured, samples->data(), samples));
  } else {
    look.y = measured.extent.channels == 1 ? samples : channelOf(measured, samples->data());
    plot.series.push_back(std::move(look));
  }
  const auto& original = sampling.original();
  if (!original) return {};
  const Eigen::Map<const Vector> found(samples->data(), std::ssize(*samples));
  const double distance =
      noisy ? (found - original->samples).norm()
            : (measured.samples.array().isNaN().select(found, measured.samples) - original->samples).norm();
  const Fidelity fidelity = fidelityOf(*original, distance);
  return QString("%1 %2 dB").arg(fidelity.name).arg(fidelity.decibels, 0, 'f', 1);
}

}  // namespace pdscope
