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
  drawLabel(painter, middleLeft(layout.xLabel.box), layout.xLabel.text);

  painter.save();
  painter.translate(std::round(layout.yLabel.box.center().x()), std::round(layout.yLabel.box.bottom()));
  painter.rotate(-90);
  drawLabel(painter, {}, layout.yLabel.text);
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
  drawLabel(painter, middleLeft(layout.title.box), layout.title.text);

  paintLegend(painter, plot, layout.legend, theme);

  if (layout.empty) {
    const QRectF& area = layout.viewport.area;
    painter.setPen(theme.quietText);
    painter.drawText(area.adjusted(6, 0, -6, 0), Qt::AlignCenter | Qt::TextWordWrap, singleLine(plot.placeholder));
  } else {
    paintAxisLabels(painter, layout, theme);
  }
}

void paintMarks(QPainter& painter, const std::vector<Mark>& marks, const Viewport& viewport, const Theme& theme) {
  const QRectF& area = viewport.area;
  std::vector<std::pair<double, const Mark*>> visible;
  for (const Mark& mark : marks) {
    if (!viewport.x.accepts(mark.x)) continue;
    const double x = viewport.left(mark.x);
    if (viewport.contains({x, area.top()})) visible.emplace_back(theme.snapped(x), &mark);
  }
  std::ranges::stable_sort(visible, {}, [](const auto& entry) { return entry.first; });

  const QFontMetricsF metrics(theme.font);
  const double height = 1.3 * theme.font.pixelSize();
  painter.setFont(theme.font);
  double takenUpTo = area.left();
  for (std::size_t i = 0; i < visible.size(); ++i) {
    const auto [x, mark] = visible[i];
    const bool last = i + 1 == visible.size();
    const double next = last ? area.right() : visible[i + 1].first;
    if (!last && next - x < theme.grain()) continue;
    const QColor color = theme.orNeutral(mark->color);
    painter.setPen(QPen(blend(theme.background, color, 0.6F), theme.hairline(), Qt::SolidLine, Qt::FlatCap));
    painter.drawLine(QPointF(x, area.top()), QPointF(x, area.bottom()));

    // A label stands after its line. Only the last may stand before it, or it would seem to be its neighbour's.
    const QString text = singleLine(mark->label);
    const double width = metrics.horizontalAdvance(text) + 6;
    const bool after = x + 1 + width < next;
    const bool roomy = area.height() > 5 * height;  // or the label would hide the data
    if (!text.isEmpty() && roomy && (after || (last && x - 1 - width > takenUpTo))) {
      const QRectF box(after ? x + 1 : x - 1 - width, area.top() + 1, width, height);
      QColor veil = theme.background;
      veil.setAlphaF(0.8F);
      painter.fillRect(box, veil);
      painter.setPen(blend(theme.text, color, 0.75F));
      drawLabel(painter, middleLeft(box) + QPointF(3, 0), text);
      takenUpTo = box.right();
    }
    takenUpTo = std::max(takenUpTo, x);
  }
}

}  // namespace pdscope
