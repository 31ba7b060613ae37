#include "ui/plots/crosshair.h"

#include <algorithm>

#include "core/base/types.h"
#include "ui/plots/cell_map.h"
#include "ui/plots/markers.h"
#include "ui/plots/rasters.h"
#include "ui/plots/text.h"

namespace pdscope {
namespace {

constexpr double kPointerReach = 8;  // how near the pointer must come to a marker

bool inView(const Viewport& viewport, double x) { return x >= viewport.x.span().low && x <= viewport.x.span().high; }

}  // namespace

void Crosshair::pointAt(QPointF position) {
  pointer_ = position;
  keyboardX_.reset();
}

void Crosshair::hide() {
  pointer_.reset();
  keyboardX_.reset();
}

void Crosshair::step(int direction, double leap) {
  const Viewport& viewport = chart_.layout().viewport;
  const std::optional<double> current = x();
  double from = viewport.x.valueAt(direction > 0 ? 0 : 1);
  if (current) from = std::nextafter(*current, direction * kInfinity);
  const double goal = current && leap > 0 ? viewport.x.valueAt(viewport.x.fractionOf(from) + direction * leap) : from;

  // The first point at or past the goal; failing that, the farthest before it.
  std::optional<double> past;
  std::optional<double> before = current;
  for (const Points& points : chart_.points()) {
    const double bound = std::clamp(goal, viewport.x.span().low, viewport.x.span().high);
    const int middle = points.placeFrom(bound);
    for (int place = std::max(middle - 1, 0); place < std::min(middle + 2, points.shownCount()); ++place) {
      const double value = points.x(points.shown(place));
      if (!inView(viewport, value)) continue;
      if (direction * value >= direction * goal) {
        if (!past || direction * value < direction * *past) past = value;
      } else if (!before || direction * value > direction * *before) {
        before = value;
      }
    }
  }
  pointer_.reset();
  keyboardX_ = past ? past : before;
}

std::optional<PointIndex> Crosshair::dotNear(QPointF position) const {
  const Viewport& viewport = chart_.layout().viewport;
  const double fraction = viewport.fractionsAt(position).x();
  const double margin = kPointerReach / viewport.area.width();
  const Span near = viewport.x.between(fraction - margin, fraction + margin);
  std::optional<PointIndex> best;
  double least = kPointerReach;
  for (int series = 0; series < std::ssize(chart_.points()); ++series) {
    if (chart_.plot().series[series].style != Series::Style::Dots) continue;
    const Points& points = chart_.points()[series];
    for (int i = points.placeFrom(near.low); i < points.size() && points.x(i) <= near.high; ++i) {
      if (!viewport.accepts(points.x(i), points.y(i))) continue;
      const QPointF dot = viewport.positionOf(points.x(i), points.y(i));
      if (const double distance = QLineF(dot, position).length(); distance <= least && viewport.contains(dot)) {
        least = distance;
        best = {series, i};
      }
    }
  }
  return best;
}

std::optional<double> Crosshair::snap(double left) const {
  const Viewport& viewport = chart_.layout().viewport;
  const double wanted = viewport.x.valueAt(viewport.fractionsAt({left, 0}).x());
  std::optional<double> best;
  double least = kInfinity;
  const auto consider = [&](double value, double handicap) {
    if (!inView(viewport, value)) return;
    if (const double distance = std::abs(viewport.left(value) - left) + handicap; distance < least) {
      least = distance;
      best = value;
    }
  };
  for (const Points& points : chart_.points()) {
    const int after = points.placeFrom(wanted);
    if (after > 0) consider(points.x(points.shown(after - 1)), 0);
    if (after < points.shownCount()) consider(points.x(points.shown(after)), 0);
    // Among thousands of zeros to a pixel, the pointer would otherwise never land on a non-zero.
    if (points.sparse() && points.size() > 0) consider(points.x(points.nearest(wanted)), kPointerReach);
  }
  return best;
}

std::optional<double> Crosshair::x() const {
  if (!pointer_ && !keyboardX_) return std::nullopt;
  const Layout& layout = chart_.layout();
  // Where a plot is no graph over x, there is nothing to read along it.
  if (layout.empty || !layout.tiles.empty() || chart_.plot().map || chart_.plot().equalScales) return std::nullopt;
  if (!pointer_) return keyboardX_ && inView(layout.viewport, *keyboardX_) ? keyboardX_ : std::nullopt;
  const QPointF pointer = *pointer_;
  if (!layout.viewport.area.adjusted(-2, -2, 2, 2).contains(pointer)) return std::nullopt;
  if (const auto near = dotNear(pointer)) return chart_.points()[near->series].x(near->index);
  return snap(pointer.x());
}

std::optional<PointIndex> Crosshair::dot() const {
  if (pointer_) return dotNear(*pointer_);
  const std::optional<double> at = x();
  if (!at) return std::nullopt;
  std::vector<PointIndex> dots;
  for (int series = 0; series < std::ssize(chart_.points()); ++series) {
    const Points& points = chart_.points()[series];
    const int index = points.nearest(*at);
    if (chart_.plot().series[series].style == Series::Style::Dots && index >= 0 && points.x(index) == *at &&
        chart_.layout().viewport.y.accepts(points.y(index))) {
      dots.push_back({series, index});
    }
  }
  const int count = static_cast<int>(dots.size());
  if (count == 0) return std::nullopt;
  return dots[(choice_ % count + count) % count];
}

std::vector<Crosshair::Reading> Crosshair::readings(double at) const {
  std::vector<Reading> rows;
  for (int series = 0; series < std::ssize(chart_.points()); ++series) {
    if (chart_.plot().series[series].name.isEmpty() || chart_.points()[series].size() == 0) continue;
    const Points& points = chart_.points()[series];
    int index = points.nearest(at);
    // A curve is read at its nearest sample, but separate points only where they stand.
    const bool curve = chart_.plot().series[series].style == Series::Style::Line;
    if (index >= 0 && (curve ? at < points.x(0) || at > points.x(points.size() - 1) : points.x(index) != at))
      index = -1;
    if (index >= 0 && std::isnan(points.y(index))) index = -1;
    rows.push_back({series, index, index < 0 ? QStringLiteral("–") : readingText(points.y(index))});
  }
  return rows;
}

QString Crosshair::heading(double at) const {
  const QString& label = chart_.plot().x.label;
  const QString name = at >= 1 && at < 1e9 ? chart_.plot().x.names.value(qRound(at) - 1) : QString();
  return (label.isEmpty() ? QStringLiteral("x") : singleLine(label)) + ": " +
         (name.isEmpty() ? readingText(at) : singleLine(name));
}

std::optional<int> Crosshair::cell() const {
  const auto& map = chart_.plot().map;
  const Viewport& viewport = chart_.layout().viewport;
  return map && pointer_ && viewport.contains(*pointer_) ? map->cellAt(viewport.pointAt(*pointer_)) : std::nullopt;
}

QString Crosshair::text() const {
  if (const std::optional<int> pointed = cell()) return chart_.plot().map->reading(*pointed);
  if (pointer_ && !chart_.plot().rasters.empty()) return readingOfRasters(chart_.plot(), chart_.layout(), *pointer_);
  const std::optional<double> at = x();
  if (!at) return {};
  QStringList lines{heading(*at)};
  for (const Reading& row : readings(*at))
    lines << singleLine(chart_.plot().series[row.series].name) + ": " + row.value;
  return lines.join(u'\n');
}

void Crosshair::paint(QPainter& painter) const {
  if (const std::optional<int> pointed = cell())
    return paintCellReading(painter, *chart_.plot().map, *pointed, chart_.layout().viewport, chart_.theme(),
                            chart_.size());
  if (pointer_ && !chart_.plot().rasters.empty())
    return paintRasterReading(painter, chart_.plot(), chart_.layout(), chart_.theme(), *pointer_);
  const std::optional<double> at = x();
  if (!at) return;
  const Viewport& viewport = chart_.layout().viewport;
  const Theme& theme = chart_.theme();
  const double left = theme.snapped(viewport.left(*at));
  painter.setPen(QPen(theme.neutral, theme.hairline()));
  painter.drawLine(QPointF(left, viewport.area.top()), QPointF(left, viewport.area.bottom()));

  const std::vector<Reading> rows = readings(*at);
  const auto highlight = [&](int series, int index, double radius) {
    const Points& points = chart_.points()[series];
    if (index < 0 || !viewport.accepts(points.x(index), points.y(index))) return;
    const QPointF centre = viewport.positionOf(points.x(index), points.y(index));
    if (!viewport.contains(centre)) return;
    painter.setPen(QPen(theme.background, 1.5));
    painter.setBrush(theme.orNeutral(chart_.plot().series[series].color));
    painter.drawEllipse(centre, radius, radius);
  };
  for (const Reading& row : rows) highlight(row.series, row.index, 4);
  if (const auto chosen = dot()) highlight(chosen->series, chosen->index, 6.5);
  paintCard(painter, *at, rows);
}

void Crosshair::paintCard(QPainter& painter, double at, std::vector<Reading> rows) const {
  constexpr double padding = 7;
  constexpr double gap = 12;
  const Theme& theme = chart_.theme();
  const Viewport& viewport = chart_.layout().viewport;
  const std::vector<Series>& series = chart_.plot().series;
  const QSizeF size = chart_.size();
  const QFontMetricsF metrics(theme.font);
  const double line = std::ceil(1.4 * theme.font.pixelSize());

  const int room = std::max(static_cast<int>((size.height() - 4 - padding) / line) - 1, 1);
  const int hidden = std::ssize(rows) > room ? static_cast<int>(rows.size()) - room + 1 : 0;
  if (hidden > 0) {
    std::stable_partition(rows.begin(), rows.end(), [&](const Reading& row) { return series[row.series].emphasized; });
    rows.resize(room - 1);
  }
  double nameWidth = 0;
  double valueWidth = 0;
  for (const Reading& row : rows) {
    nameWidth = std::max(nameWidth, metrics.horizontalAdvance(singleLine(series[row.series].name)));
    valueWidth = std::max(valueWidth, metrics.horizontalAdvance(row.value));
  }

  const double left = viewport.left(at);
  const double natural = std::max(legendIndent + nameWidth + gap + valueWidth, metrics.horizontalAdvance(heading(at)));
  const double widest = std::min(std::max(size.width() / 2, 16.0 * theme.font.pixelSize()), size.width() - 4);
  const double width = std::ceil(std::min(natural + 2 * padding, widest));
  const double height = (1 + std::ssize(rows) + (hidden > 0 ? 1 : 0)) * line + padding;
  const double cardLeft = left + gap + width < size.width() - 2 ? left + gap : std::max(left - gap - width, 2.0);
  const double cardTop = std::max(std::min(viewport.area.top() + 4, size.height() - 2 - height), 2.0);
  const QRectF card(theme.snapped(cardLeft), theme.snapped(cardTop), width, height);

  QColor fill = blend(theme.background, theme.text, 0.03F);
  fill.setAlphaF(0.95F);
  painter.setBrush(fill);
  painter.setPen(QPen(blend(theme.background, theme.text, 0.22F), theme.hairline()));
  painter.drawRoundedRect(card, 4, 4);

  const double inner = width - 2 * padding;
  QPointF cursor(card.left() + padding, card.top() + (padding + line) / 2);
  painter.setFont(theme.font);
  painter.setPen(theme.quietText);
  drawLabel(painter, cursor, elided(heading(at), metrics, inner, Qt::ElideMiddle));
  for (const Reading& row : rows) {
    cursor.ry() += line;
    paintSwatch(painter, series[row.series], cursor + QPointF(swatchWidth / 2, 0), theme);
    painter.setPen(row.index < 0 ? theme.quietText : theme.text);
    drawLabel(painter, cursor + QPointF(legendIndent, 0),
              elided(series[row.series].name, metrics, inner - legendIndent - gap - valueWidth, Qt::ElideMiddle));
    drawLabel(painter, cursor + QPointF(inner - metrics.horizontalAdvance(row.value), 0), row.value);
  }
  painter.setPen(theme.quietText);
  if (hidden > 0) drawLabel(painter, cursor + QPointF(0, line), QStringLiteral("+%1 more").arg(hidden));
}

}  // namespace pdscope
