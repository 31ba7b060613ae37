#include "ui/plots/cell_map.h"

#include "ui/plots/text.h"
#include "ui/text.h"

namespace pdscope {
namespace {

constexpr double kMapBarGap = 8;
constexpr double kMapBarWidth = 9;

Scale scaleOfBar(const CellMap& map) { return {{map.bar.low, map.bar.high}, map.logarithmic}; }

std::vector<Tick> ticksOfBar(const CellMap& map) {
  std::vector<Tick> ticks = ticksOf(scaleOfBar(map), 5, false);
  for (Tick& tick : ticks) tick.text = typesetNumber(tick.value, 6);
  return ticks;
}

QRectF boxOfCell(const CellMap& map, int cell, const Viewport& viewport) {
  const int column = cell % map.columns();
  const int row = cell / map.columns();
  if (!viewport.accepts(map.xEdges[column], map.yEdges[row])) return {};
  return viewport.area & QRectF(viewport.positionOf(map.xEdges[column], map.yEdges[row + 1]),
                                viewport.positionOf(map.xEdges[column + 1], map.yEdges[row]));
}

}  // namespace

std::optional<int> CellMap::cellAt(QPointF point) const {
  const auto placeAmong = [](const std::vector<double>& edges, double value) {
    return static_cast<int>(std::ranges::upper_bound(edges, value) - edges.begin()) - 1;
  };
  const int column = placeAmong(xEdges, point.x());
  const int row = placeAmong(yEdges, point.y());
  if (column < 0 || column >= columns() || row < 0 || row + 1 >= std::ssize(yEdges)) return std::nullopt;
  return row * columns() + column;
}

double roomForBar(const CellMap& map, const Theme& theme) {
  double widest = 0;
  for (const Tick& tick : ticksOfBar(map))
    widest = std::max(widest, QFontMetricsF(theme.font).horizontalAdvance(tick.text));
  return kMapBarGap + kMapBarWidth + 3 + widest + (map.label.isEmpty() ? 0 : 1.5 * theme.font.pixelSize());
}

void paintCellMap(QPainter& painter, const CellMap& map, const Viewport& viewport, const Theme& theme) {
  const Scale scale = scaleOfBar(map);
  const auto last = static_cast<double>(map.bar.colors.size() - 1);
  const auto colorAt = [&](double fraction) {
    return QColor(map.bar.colors[qRound(std::clamp(fraction, 0.0, 1.0) * last)]);
  };
  // Each is drawn a little too large, or a viewer would show seams between them.
  const auto fill = [&](const QRectF& box, const QRectF& within, const QColor& color) {
    painter.fillRect(box.adjusted(0, -0.5, 0.5, 0) & within, color);
  };
  painter.save();
  painter.setRenderHint(QPainter::Antialiasing, false);
  for (int cell = 0; cell < std::ssize(map.values); ++cell) {
    const QRectF box = boxOfCell(map, cell, viewport);
    if (scale.accepts(map.values[cell]) && !box.isEmpty())
      fill(box, viewport.area, colorAt(scale.fractionOf(map.values[cell])));
  }
  constexpr int kShades = 48;
  const QRectF bar(viewport.area.right() + kMapBarGap, viewport.area.top(), kMapBarWidth, viewport.area.height());
  for (int shade = 1; shade <= kShades; ++shade)
    fill({bar.left(), bar.bottom() - bar.height() * shade / kShades, bar.width(), bar.height() / kShades}, bar,
         colorAt((shade - 0.5) / kShades));
  painter.setPen(QPen(theme.axis, theme.hairline()));
  painter.drawRect(bar);

  const double em = theme.font.pixelSize();
  painter.setFont(theme.font);
  painter.setPen(theme.quietText);
  double lowest = bar.bottom() + em;
  for (const Tick& tick : ticksOfBar(map)) {
    const double middle = bar.bottom() - scale.fractionOf(tick.value) * bar.height();
    if (middle > lowest) continue;
    drawLabel(painter, {bar.right() + 3, middle}, tick.text);
    lowest = middle - 1.1 * em;
  }
  painter.translate(std::round(viewport.area.right() + roomForBar(map, theme) - 1.3 * em), std::round(bar.bottom()));
  painter.rotate(-90);
  drawLines(painter, {0, 0, bar.height(), 1.3 * em}, map.label, true);
  painter.restore();
}

void paintCellReading(QPainter& painter, const CellMap& map, int cell, const Viewport& viewport, const Theme& theme,
                      QSizeF size) {
  const QRectF box = boxOfCell(map, cell, viewport);
  painter.setBrush(Qt::NoBrush);
  for (const auto& [color, width] : {std::pair{Qt::black, 3.0}, {Qt::white, 1.5}}) {
    painter.setPen(QPen(color, width));
    painter.drawRect(box);
  }
  const QString reading = map.reading(cell);
  if (reading.isEmpty()) return;
  QRectF card({}, QFontMetricsF(theme.font).size(0, reading) + QSizeF(14, 10));
  card.moveLeft(std::max(std::min(box.center().x() - card.width() / 2, size.width() - card.width() - 2), 2.0));
  card.moveTop(box.top() > card.height() + 10 ? box.top() - card.height() - 8 : box.bottom() + 8);
  painter.setBrush(blend(theme.background, theme.text, 0.03F));
  painter.setPen(QPen(blend(theme.background, theme.text, 0.22F), theme.hairline()));
  painter.drawRoundedRect(card, 4, 4);
  painter.setFont(theme.font);
  painter.setPen(theme.text);
  painter.drawText(card.adjusted(7, 5, 0, 0), Qt::AlignLeft, reading);
}

}  // namespace pdscope
