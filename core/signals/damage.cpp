#include "core/signals/damage.h"

#include <charconv>

namespace pdscope {
namespace {

Stroke strokeIn(std::string_view text) {
  std::vector<double> numbers;
  const char* end = text.data() + text.size();
  for (const char* at = text.data();;) {
    const auto [next, error] = std::from_chars(at, end, numbers.emplace_back());
    if (error != std::errc() || !(std::abs(numbers.back()) < 1e12) || (next != end && *next != ',')) break;
    if (next == end && numbers.size() == 2) return {.fromRow = numbers[0], .toRow = numbers[1]};
    if (next == end && numbers.size() == 5 && numbers[4] > 0)
      return {numbers[0], numbers[1], numbers[2], numbers[3], numbers[4]};
    if (next == end) break;
    at = next + 1;
  }
  throw InputError("a stroke of damage is FIRST,LAST or ROW,COLUMN,ROW,COLUMN,RADIUS, not \"{}\"", text);
}

void paintStroke(Signal& signal, const Stroke& stroke) {
  const Extent& extent = signal.extent;
  const Index times = signal.timeChannels();
  const Eigen::Vector2d from(stroke.fromRow - 1, stroke.fromColumn - 1);
  const Eigen::Vector2d along = Eigen::Vector2d(stroke.toRow - 1, stroke.toColumn - 1) - from;
  const Eigen::Array2d limit(static_cast<double>(extent.height - 1), static_cast<double>(extent.width - 1));
  const Eigen::Array2<Index> low = (from.cwiseMin(from + along).array() - stroke.radius).max(0).cast<Index>();
  const Eigen::Array2<Index> high =
      (from.cwiseMax(from + along).array() + stroke.radius).min(limit).floor().cast<Index>();
  for (Index column = low[1]; column <= high[1]; ++column) {
    for (Index row = low[0]; row <= high[0]; ++row) {
      const Eigen::Vector2d place = Eigen::Vector2<Index>(row, column).cast<double>() - from;
      if ((place - std::clamp(place.dot(along) / std::max(along.squaredNorm(), 1e-9), 0.0, 1.0) * along).norm() >
          stroke.radius)
        continue;
      for (Index channel = times; channel < extent.channels; ++channel)
        signal.samples[channel * extent.area() + column * extent.height + row] = kNaN;
    }
  }
}

}  // namespace

std::string textOfStroke(const Stroke& stroke, bool isImage) {
  if (!isImage) return fmt::format("{:.0f},{:.0f}", stroke.fromRow, stroke.toRow);
  return fmt::format("{:.0f},{:.0f},{:.0f},{:.0f},{:g}", stroke.fromRow, stroke.fromColumn, stroke.toRow,
                     stroke.toColumn, stroke.radius);
}

void applyDamage(Signal& signal, std::string_view strokes) {
  while (!strokes.empty()) {
    const std::string_view one = strokes.substr(0, strokes.find(';'));
    const Stroke stroke = strokeIn(one);
    if (!signal.isImage() && std::min(stroke.fromRow, stroke.toRow) > static_cast<double>(signal.extent.height))
      throw InputError("the damage {} lies beyond the last sample, {}", one, signal.extent.height);
    paintStroke(signal, stroke);
    strokes.remove_prefix(std::min(one.size() + 1, strokes.size()));
  }
}

}  // namespace pdscope
