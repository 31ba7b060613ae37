#include "ui/plots/annotations.h"

#include <algorithm>

#include "ui/plots/markers.h"
#include "ui/plots/text.h"

namespace pdscope {
namespace {

QPointF middleLeft(const QRectF& box) { return {box.left(), box.center().y()}; }

void paintAxisLabels(QPainter& painter, const Layout& layout, const Theme& theme) {
  painter.setPen(theme.quietText);
  painter.setFont(theme.exponentFont);
  const QFontMetricsF metrics(theme.exponentFont);
  for (const Label& label : layout.tickLabels) {
    if (label.exponent.isEmpty()) continue;
    const double left = label.box.right() - metrics.horizontalAdvance(label.exponent);
    drawLabel(painter, {left, label.box.center().y() - 0.3 * theme.font.pixelSize()}, label.exponent);
  }
  painter.setFont(theme.font);
  for (const Label& label : layout.tickLabels) drawLabel(painter, middleLeft(label.box), label.text);
  drawLines(painter, layout.xLabel.box, layout.xLabel.text, true);

  painter.save();
  painter.translate(std::round(layout.yLabel.box.left()), std::round(layout.yLabel.box.bottom()));
  painter.rotate(-90);
  drawLines(painter, {{}, layout.yLabel.box.size().transposed()}, layout.yLabel.text, true);
  painter.restore();
}

}  // namespace

void paintLegend(QPainter& painter, const Plot& plot, const Legend& legend, const Theme& theme) {
  painter.setFont(theme.font);
  for (const LegendEntry& entry : legend.entries) {
    const QPointF left = middleLeft(entry.box);
    const bool named = entry.series >= 0;
    if (named) paintSwatch(painter, plot.series[entry.series], left + QPointF(swatchWidth / 2, 0), theme);
    painter.setPen(named ? theme.text : theme.quietText);
    drawLabel(painter, left + QPointF(named ? legendIndent : 0, 0), entry.text);
  }
}

void paintLabels(QPainter& painter, const Plot& plot, const Layout& layout, const Theme& theme) {
  painter.setPen(theme.text);
  painter.setFont(theme.titleFont);
  drawLines(painter, layout.title.box, layout.title.text, false);

  paintLegend(painter, plot, layout.legend, theme);

  if (layout.empty) {
    const QRectF& area = layout.viewport.area;
    painter.setPen(theme.quietText);
    painter.drawText(area.adjusted(6, 0, -6, 0), Qt::AlignCenter | Qt::TextWordWrap, singleLine(plot.placeholder));
  } else {
    paintAxisLabels(painter, layout, theme);
  }
}

}  // namespace pdscope
