#include "ui/plots/markers.h"

#include <QImage>

#include <algorithm>

#include "ui/plots/decimation.h"

namespace pdscope {
namespace {

using Style = Series::Style;

constexpr double ringRadius = 4;

void paintShapes(QPainter& painter, const Series& series, const std::vector<QPointF>& centres, double size,
                 const Theme& theme) {
  const QColor color = theme.orNeutral(series.color);
  const double radius = ringRadius * size;
  if (series.style == Style::Crosses) {
    painter.setPen(QPen(color, 0.7 + 0.7 * size, Qt::SolidLine, Qt::RoundCap));
    const QPointF down(0.75 * radius, 0.75 * radius);
    const QPointF up(down.x(), -down.y());
    for (const QPointF centre : centres) {
      painter.drawLine(centre - down, centre + down);
      painter.drawLine(centre - up, centre + up);
    }
    return;
  }
  const bool hollow = series.style == Style::Rings;
  painter.setPen(hollow ? QPen(color, 0.5 + 0.6 * size) : QPen(Qt::NoPen));
  painter.setBrush(hollow ? QBrush() : QBrush(color));
  const double share = hollow                                               ? 1
                       : series.style == Style::Dots                        ? (series.emphasized ? 1 : 0.85)
                       : series.emphasized && series.style == Style::Specks ? 1
                       : series.emphasized && series.style == Style::Cloud  ? 1
                                                                            : 0.56;
  for (const QPointF centre : centres) painter.drawEllipse(centre, share * radius, share * radius);
  painter.setBrush(Qt::NoBrush);
}

/// Copies of one small image are over ten times as quick as antialiased shapes.
void stampShapes(QPainter& painter, const Series& series, const std::vector<QPointF>& centres, double size,
                 const Theme& theme) {
  const double ratio = theme.pixelRatio;
  const int side =
      2 * static_cast<int>(std::ceil((ringRadius * size + 0.5) * ratio)) + qRound(theme.hairline() * ratio);
  const double half = side / ratio / 2;
  QImage stamp(side, side, QImage::Format_ARGB32_Premultiplied);
  stamp.setDevicePixelRatio(ratio);
  stamp.fill(Qt::transparent);
  {
    QPainter stampPainter(&stamp);
    stampPainter.setRenderHint(QPainter::Antialiasing);
    paintShapes(stampPainter, series, {{half, half}}, size, theme);
  }
  for (const QPointF centre : centres) {
    painter.drawImage(QPointF(theme.snapped(centre.x()) - half, theme.snapped(centre.y()) - half), stamp);
  }
}

QColor paleColorOf(const Series& series, const Theme& theme) {
  QColor color = theme.orNeutral(series.color);
  color.setAlphaF(0.2F);
  return color;
}

void paintLinks(QPainter& painter, const Series& series, const Viewport& viewport, const Theme& theme) {
  if (series.links.isEmpty()) return;
  constexpr double kFarOff = 1e6;  // pixels; the painter's own clipping overflows much beyond
  painter.save();
  painter.setClipRect(viewport.area, Qt::IntersectClip);
  painter.setPen(QPen(blend(theme.background, theme.orNeutral(series.color), series.emphasized ? 0.7F : 0.3F), 1));
  for (const QLineF& link : series.links) {
    const QLineF line(viewport.positionOf(link.x1(), link.y1()), viewport.positionOf(link.x2(), link.y2()));
    if (line.p1().manhattanLength() + line.p2().manhattanLength() < kFarOff) painter.drawLine(line);
  }
  painter.restore();
}

void paintStems(QPainter& painter, const std::vector<QLineF>& stems, const QColor& color, const Theme& theme) {
  const double width = theme.hairline();
  if (!theme.onScreen()) {
    painter.setPen(QPen(color, width, Qt::SolidLine, Qt::FlatCap));
    painter.drawLines(stems.data(), static_cast<int>(stems.size()));
    return;
  }
  painter.setRenderHint(QPainter::Antialiasing, false);
  for (const QLineF& stem : stems) {
    painter.fillRect(QRectF(theme.snapped(stem.x1()) - width / 2, stem.y1(), width, stem.dy()), color);
  }
  painter.setRenderHint(QPainter::Antialiasing);
}

}  // namespace

QPen linePen(const Series& series, const Theme& theme) {
  const double width = series.style == Style::Dots || series.isGuide || series.paths.size() > 30 ? 1
                       : series.emphasized && theme.onScreen()                                   ? 2.2
                                                                                                 : 1.5;
  // Round caps would send every segment on screen through the general, slow, path filler.
  QPen pen(theme.orNeutral(series.color), width, Qt::SolidLine, theme.onScreen() ? Qt::SquareCap : Qt::RoundCap,
           Qt::RoundJoin);
  if (!theme.onScreen() && !series.color.isValid() && series.style == Style::Line) {
    // The truth is a pale band, on which any line can be seen without its colour.
    pen.setColor(blend(theme.background, theme.text, 0.3F));
    pen.setWidthF(3);
  }
  static const std::array<QList<double>, 8> kDashes{
      {{}, {4, 2}, {1, 1.2}, {4, 1.2, 1, 1.2}, {8, 1.5}, {2, 2.5}, {3, 1, 1, 1, 1, 1}, {1, 3}}};
  if (const QList<double>& dashes = kDashes[series.dash % kDashes.size()]; !dashes.isEmpty()) {
    pen.setDashPattern(dashes);
    pen.setCapStyle(Qt::FlatCap);
  }
  return pen;
}

void paintMarkers(QPainter& painter, const Series& series, const Points& points, const Viewport& viewport,
                  const Theme& theme, int crowd) {
  if (series.style == Style::Line || points.size() == 0 ||
      (series.style == Style::Specks && crowd > 2 * viewport.area.width()))
    return;
  paintLinks(painter, series, viewport, theme);
  const double spacing = std::sqrt(viewport.area.width() * viewport.area.height() / std::max(crowd, 1));
  const double size = std::clamp(spacing / 24,
                                 !series.emphasized             ? 0.5
                                 : series.style == Style::Cloud ? 0.8
                                 : series.style == Style::Rings ? 1
                                                                : 0.5,
                                 1.0);
  if (series.style == Style::Stems) {
    // Paler than their dots, which carry the values.
    const QColor color = blend(theme.background, theme.orNeutral(series.color), size > 0.5 ? 0.7F : 0.45F);
    paintStems(painter, stemLines(points, viewport, theme.grain()), color, theme);
  }
  // In a solid mass of markers, nobody misses those that others nearly cover.
  const std::vector<QPointF> centres = markerPositions(points, viewport, spacing < 3 ? 2.5 : theme.grain());
  (theme.onScreen() ? stampShapes : paintShapes)(painter, series, centres, size, theme);
}

void paintPaths(QPainter& painter, const Series& series, const Viewport& viewport, const Theme& theme) {
  if (series.paths.isEmpty()) return;
  constexpr double kFarOff = 1e6;  // pixels; the painter's own clipping overflows much beyond
  const bool filled = series.style == Style::Area;
  painter.save();
  painter.setClipRect(viewport.area, Qt::IntersectClip);
  painter.setPen(filled ? QPen(Qt::NoPen) : linePen(series, theme));
  painter.setBrush(filled ? QBrush(paleColorOf(series, theme)) : QBrush());
  for (const QPolygonF& path : series.paths) {
    QPolygonF placed;
    for (const QPointF point : path) {
      if (!viewport.accepts(point.x(), point.y())) continue;
      const QPointF at = viewport.positionOf(point.x(), point.y());
      if (at.manhattanLength() < kFarOff) placed << at;
    }
    if (filled) {
      painter.drawPolygon(placed);
    } else if (!theme.onScreen() || series.dash != 0) {
      painter.drawPolyline(placed);
    } else {
      // Filling the outline of a whole wide line takes far longer than its segments one by one.
      for (qsizetype i = 1; i < placed.size(); ++i) painter.drawLine(placed[i - 1], placed[i]);
    }
  }
  painter.restore();
}

void paintSwatch(QPainter& painter, const Series& series, QPointF centre, const Theme& theme) {
  centre = {theme.snapped(centre.x()), theme.snapped(centre.y())};
  if (series.style == Style::Area)
    return painter.fillRect(QRectF(centre - QPointF(6, 5), QSizeF(12, 10)), paleColorOf(series, theme));
  const bool isLine = series.style == Style::Line || series.style == Style::Outline;
  if (isLine || (series.style == Style::Dots && series.y && series.y->size() > 1)) {
    const QPointF reach(swatchWidth / 2 - 1, 0);
    QPen pen = linePen(series, theme);
    if (series.style == Style::Line && theme.onScreen()) pen.setWidthF(pen.widthF() + 0.7);
    if (series.dash == 0) pen.setCapStyle(Qt::RoundCap);
    painter.setPen(pen);
    painter.drawLine(centre - reach, centre + reach);
  } else if (series.style == Style::Stems) {
    centre.ry() -= 3;
    paintStems(painter, {{centre, centre + QPointF(0, 8)}}, theme.orNeutral(series.color), theme);
  }
  if (!isLine) paintShapes(painter, series, {centre}, 1, theme);
}

}  // namespace pdscope
