#include "ui/figures/rate_guide.h"

namespace pdscope {

void addRateGuide(Plot& plot, bool ofAverage) {
  const double power = ofAverage ? 1 : 0.5;
  double constant = 0;
  double last = 1;
  for (const Series& series : plot.series) {
    for (std::size_t i = 0; series.style == Series::Style::Line && i < series.y->size(); ++i) {
      const double epoch = (*series.x)[i];
      constant = std::max(constant, (*series.y)[i] * std::pow(epoch, power));
      last = std::max(last, epoch);
    }
  }
  if (!std::isnormal(constant) || last < 2) return;
  QPolygonF line;
  for (int i = 0; i <= 32; ++i) line << QPointF(std::pow(last, i / 32.0), constant * std::pow(last, -power * i / 32));
  plot.series.push_back(
      {.name = ofAverage ? "1/k" : "1/√k",
       .color = {},
       .style = Series::Style::Outline,
       .x = nullptr,
       .y = nullptr,
       .explanation =
           "The rate that Theorem 1 of the paper proves for epoch k, up to a constant. Runs often do far better.",
       .dash = 1,
       .paths = {line},
       .isGuide = true});
}

}  // namespace pdscope
