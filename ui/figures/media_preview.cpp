#include "ui/figures/media_preview.h"

#include "core/loading/rpca_file.h"
#include "ui/figures/presenters.h"
#include "ui/plots/colors.h"
#include "ui/text.h"

namespace pdscope {
namespace {

Raster previewOfImage(const QString& caption, const std::shared_ptr<const Signal>& image) {
  return rasterOf(caption, *image, image->samples.data(), image);
}

Plot previewOfSignal(const std::shared_ptr<const Signal>& signal) {
  Plot plot;
  if (signal->isImage()) {
    plot.rasters = {previewOfImage(toQString(signal->description()), signal)};
    return plot;
  }
  plot.x.label = "Time (s)";
  plot.series = {{toQString(signal->description()), runColor(0), Series::Style::Line, placesOfSamples(*signal),
                  samplesFrom(signal->samples.head(signal->extent.area()))}};
  return plot;
}

Plot previewOfVideo(const Matrix& values, const Frames& frames) {
  const Index count = values.size() / frames.area();
  Plot plot;
  for (Index shown = 0; shown < std::min<Index>(count, 3); ++shown) {
    const Index frame = count < 3 ? shown : shown * (count - 1) / 2;
    const Vector pixels =
        frames.axis == FrameAxis::First ? Vector(values.row(frame)) : values.reshaped(frames.area(), count).col(frame);
    plot.rasters.push_back(previewOfImage(
        QString("Frame %1 of %2").arg(frame + 1).arg(count),
        std::make_shared<const Signal>(Signal{.extent = {frames.height, frames.width}, .samples = pixels})));
  }
  return plot;
}

}  // namespace

std::optional<Plot> mediaPreview(const Array& array, const Dataset& dataset) {
  constexpr Index kShortestSide = 8;  // under this, a third axis holds channels and not pixels
  if (dataset.signal) return previewOfSignal(dataset.signal);
  const auto* dense = std::get_if<Array::Dense>(&array.content);
  std::vector<std::string> ignored;
  const std::optional<Frames> frames =
      dense != nullptr && (*dense)->size() > 0 ? framesOf(array, dataset, {}, ignored) : std::nullopt;
  if (!frames || std::min(frames->height, frames->width) < kShortestSide) return std::nullopt;
  return previewOfVideo(**dense, *frames);
}

}  // namespace pdscope
