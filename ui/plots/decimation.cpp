#include "ui/plots/decimation.h"

#include <algorithm>

namespace pdscope {
namespace {

/// The points that fall in one column of pixels, as indices.
struct Column {
  int number;  ///< -1 and the count of columns stand for all that lies beside the area
  bool afterGap;
  int first, last, lowest, highest;
};

std::vector<Column> columnsOf(const Points& points, const Viewport& viewport, double grain) {
  const int count = std::max(1, static_cast<int>(std::ceil(viewport.area.width() / grain)));
  const Span span = viewport.x.span();
  std::vector<Column> columns;
  columns.reserve(std::min(count + 2, points.size()));
  bool gap = true;
  // Comparing in the data's units saves two logarithms for each point.
  double columnEnd = -std::numeric_limits<double>::infinity();
  double low = 0;
  double high = 0;
  for (int i = std::max(points.placeFrom(span.low) - 1, 0); i < points.size(); ++i) {
    const double x = points.x(i);
    const double y = points.y(i);
    if (!viewport.accepts(x, y)) {
      gap = true;
      continue;
    }
    if (x < columnEnd) {
      Column& column = columns.back();
      column.last = i;
      column.lowest = y < low ? i : column.lowest;
      column.highest = y > high ? i : column.highest;
      low = std::min(low, y);
      high = std::max(high, y);
    } else {
      const double exact = std::floor(viewport.x.fractionOf(x) * count);
      const int number = static_cast<int>(std::clamp<double>(exact, -1, count));
      columns.push_back({number, gap, i, i, i, i});
      if (x > span.high) break;
      columnEnd = number == count ? x : viewport.x.valueAt((number + 1.0) / count);
      low = high = y;
    }
    gap = false;
  }
  return columns;
}

/// Douglas and Peucker: appends what is needed of line(from, to] to stay within `tolerance` of it.
void appendSimplified(const QPolygonF& line, int from, int to, double tolerance, QPolygonF& result) {
  const QPointF chord = line[to] - line[from];
  const double inverse = 1 / std::max(QPointF::dotProduct(chord, chord), 1e-30);
  double worst = tolerance * tolerance;
  int split = -1;
  for (int i = from + 1; i < to; ++i) {
    QPointF offset = line[i] - line[from];
    offset -= chord * std::clamp(QPointF::dotProduct(offset, chord) * inverse, 0.0, 1.0);
    if (const double distance = QPointF::dotProduct(offset, offset); distance > worst) {
      worst = distance;
      split = i;
    }
  }
  if (split < 0) {
    result.append(line[to]);
    return;
  }
  appendSimplified(line, from, split, tolerance, result);
  appendSimplified(line, split, to, tolerance, result);
}

QPolygonF simplified(const QPolygonF& line, double tolerance) {
  constexpr int stretch = 24;  // bounds the method's quadratic worst case, which is what a zigzag is
  const int last = static_cast<int>(line.size()) - 1;
  QPolygonF result;
  result.append(line.front());
  for (int from = 0; from < last; from += stretch) {
    appendSimplified(line, from, std::min(from + stretch, last), tolerance, result);
  }
  return result;
}

/// Liang and Barsky: narrows [enter, leave] to where start + t·change lies in [low, high].
bool narrow(double start, double change, double low, double high, double& enter, double& leave) {
  constexpr double slack = 1e-6;
  low -= slack;
  high += slack;
  if (change == 0) return start >= low && start <= high;
  const double one = (low - start) / change;
  const double other = (high - start) / change;
  enter = std::max(enter, std::min(one, other));
  leave = std::min(leave, std::max(one, other));
  return enter < leave;
}

void appendClipped(const QPolygonF& line, const Viewport& viewport, std::vector<QPolygonF>& pieces) {
  if (std::ranges::all_of(line, [&](QPointF point) { return viewport.contains(point); })) {
    pieces.push_back(line);
    return;
  }
  const QRectF& area = viewport.area;
  bool joined = false;
  for (int i = 1; i < line.size(); ++i) {
    const QPointF start = line[i - 1];
    const QPointF change = line[i] - start;
    double enter = 0;
    double leave = 1;
    const bool visible = narrow(start.x(), change.x(), area.left(), area.right(), enter, leave) &&
                         narrow(start.y(), change.y(), area.top(), area.bottom(), enter, leave);
    if (visible) {
      if (!joined) pieces.emplace_back().append(start + enter * change);
      pieces.back().append(start + leave * change);
    }
    joined = visible && leave == 1;
  }
}

template <class Visit>
void forEachShown(const Points& points, const Viewport& viewport, const Visit& visit) {
  const Span span = viewport.x.span();
  for (int place = points.placeFrom(span.low); place < points.shownCount(); ++place) {
    const double x = points.x(points.shown(place));
    const double y = points.y(points.shown(place));
    if (x >= span.low && x <= span.high && viewport.y.accepts(y)) visit(viewport.positionOf(x, y));
  }
}

}  // namespace

std::vector<QPolygonF> tracePieces(const Points& points, const Viewport& viewport, double grain) {
  const std::vector<Column> columns = columnsOf(points, viewport, grain);
  std::vector<QPolygonF> pieces;
  QPolygonF line;
  int latest = -1;
  const auto add = [&](int index) {
    if (index > latest) line.append(viewport.positionOf(points.x(index), points.y(index)));
    latest = std::max(latest, index);
  };
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const Column& column = columns[i];
    const bool endsPiece = i + 1 == columns.size() || columns[i + 1].afterGap;
    // A segment that leaps over columns must leave from, and arrive at, its true ends.
    if (column.afterGap || columns[i - 1].number + 1 < column.number || columns[i - 1].number < 0) add(column.first);
    add(std::min(column.lowest, column.highest));
    add(std::max(column.lowest, column.highest));
    if (endsPiece || i + 2 == columns.size() || column.number + 1 < columns[i + 1].number) add(column.last);
    if (endsPiece) {
      appendClipped(simplified(line, grain / 3), viewport, pieces);
      line.clear();
    }
  }
  return pieces;
}

std::vector<QLineF> stemLines(const Points& points, const Viewport& viewport, double grain) {
  const QRectF& area = viewport.area;
  const double base = viewport.y.logarithmic() ? area.bottom() : viewport.top(0);
  std::vector<QLineF> stems;
  double latestColumn = -1;
  forEachShown(points, viewport, [&](QPointF tip) {
    const double top = std::max(std::min(tip.y(), base), area.top());
    const double bottom = std::min(std::max(tip.y(), base), area.bottom());
    if (top > bottom) return;
    const double column = std::floor(tip.x() / grain);
    if (!stems.empty() && column == latestColumn) {
      QLineF& stem = stems.back();
      stem.setLine(stem.x1(), std::min(stem.y1(), top), stem.x1(), std::max(stem.y2(), bottom));
    } else {
      stems.emplace_back(tip.x(), top, tip.x(), bottom);
    }
    latestColumn = column;
  });
  return stems;
}

std::vector<QPointF> markerPositions(const Points& points, const Viewport& viewport, double grain) {
  const QRectF& area = viewport.area;
  // As x ascends, a square is taken if its row was last used in the same column.
  std::vector<int> latestColumn(static_cast<std::size_t>(area.height() / grain) + 2, -1);
  std::vector<QPointF> positions;
  forEachShown(points, viewport, [&](QPointF position) {
    if (!viewport.contains(position)) return;
    const int column = static_cast<int>((position.x() - area.left()) / grain);
    int& latest = latestColumn[static_cast<int>((position.y() - area.top()) / grain)];
    if (latest != column) positions.push_back(position);
    latest = column;
  });
  return positions;
}

}  // namespace pdscope
