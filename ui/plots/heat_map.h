#pragma once

#include <algorithm>
#include <cmath>

#include "ui/plots/plot.h"

namespace pdscope {

/// Blue through white to red about zero for numbers of both signs, and otherwise from pale to dark.
ColorBar barFor(double low, double high);
/// From black to white.
ColorBar greyBar(double low, double high);

/// `value(row, column, 0)` in the colours of the bar. NaN gets a colour that no bar has.
template <class Value>
QImage heatMap(QSize size, const ColorBar& bar, const Value& value) {
  constexpr QRgb missing = 0xff3c8c50;
  constexpr int band = 32;  // rows at a time, since the numbers run down columns and the image along rows
  QImage image(size, QImage::Format_RGB32);
  if (image.isNull()) throw std::bad_alloc();
  auto* pixels = reinterpret_cast<QRgb*>(image.bits());
  const auto top = static_cast<double>(bar.colors.size() - 1);
  const double scale = top / (bar.high - bar.low);
  for (int first = 0; first < size.height(); first += band) {
    for (int column = 0; column < size.width(); ++column) {
      for (int row = first; row < std::min(first + band, size.height()); ++row) {
        const double level = scale * (value(row, column, 0) - bar.low) + 0.5;
        pixels[qsizetype{row} * size.width() + column] =
            std::isnan(level) ? missing : bar.colors[static_cast<int>(std::clamp(level, 0.0, top))];
      }
    }
  }
  return image;
}

/// From dark violet through green to yellow, ever lighter, so that it reads in grey too.
ColorBar sequentialBar(double low, double high);

}  // namespace pdscope
