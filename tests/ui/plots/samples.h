#pragma once

#include <cmath>

#include "ui/plots/plot.h"

namespace pdscope {

inline Samples samples(std::vector<double> values) {
  return std::make_shared<const std::vector<double>>(std::move(values));
}

inline Series seriesOf(std::vector<double> y, Series::Style style = Series::Style::Line, const QString& name = {}) {
  return {name, Qt::red, style, nullptr, samples(std::move(y))};
}

/// A red line, named "fast", that falls a decade in ten epochs: 10^(−x/10) for x = 1 … 100.
inline Plot convergencePlot() {
  std::vector<double> y(100);
  for (int i = 0; i < 100; ++i) y[i] = std::pow(10.0, -(i + 1) / 10.0);
  Plot plot;
  plot.title = "Signal error";
  plot.x = {"epoch", false, true};
  plot.y = {"error", true};
  plot.series = {seriesOf(y, Series::Style::Line, "fast")};
  return plot;
}

}  // namespace pdscope
