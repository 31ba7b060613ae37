#include "ui/plots/fit.h"

#include <algorithm>

#include "core/base/types.h"

namespace pdscope {
namespace {

struct DataRange {
  double low = kInfinity;
  double high = -kInfinity;

  bool empty() const { return low > high; }
  void include(double value) {
    low = std::min(low, value);
    high = std::max(high, value);
  }
};

DataRange xExtent(const std::vector<Points>& all, bool logarithmic) {
  DataRange extent;
  for (const Points& points : all) {
    int first = 0;
    int last = points.size() - 1;
    while (first <= last && !drawable(points.x(first), logarithmic)) ++first;
    while (first <= last && !drawable(points.x(last), logarithmic)) --last;
    if (first > last) continue;
    extent.include(points.x(first));
    extent.include(points.x(last));
  }
  return extent;
}

DataRange yExtent(const std::vector<Points>& all, Span within, bool logarithmic) {
  DataRange extent;
  for (const Points& points : all) {
    int from = points.placeFrom(within.low);
    int to = points.placeFrom(std::nextafter(within.high, kInfinity));
    if (points.sparse()) {
      if (points.size() > 0 && !logarithmic) extent.include(0);
    } else if (from > 0 || to < points.size()) {
      // A line runs on to its neighbours outside the view, unless it lies outside altogether.
      if (to == 0 || from == points.size()) continue;
      from = std::max(from - 1, 0);
      to = std::min(to + 1, points.size());
    }
    for (int place = from; place < to; ++place) {
      const double value = points.y(points.shown(place));
      if (drawable(value, logarithmic)) extent.include(value);
    }
  }
  return extent;
}

/// Gives one value, or several that differ only by rounding, some room on both sides.
Span opened(const DataRange& extent, const Axis& axis) {
  if (extent.empty()) return {};
  const double size = std::max(std::abs(extent.low), std::abs(extent.high));
  // Room for three ticks.
  if (axis.wholeNumbers && extent.high > extent.low && extent.high < extent.low + 2)
    return {extent.low, extent.low + 2};
  if (extent.high - extent.low > 1e-10 * size) return {extent.low, extent.high};
  if (axis.logarithmic) return {extent.low / 10, extent.high * 10};
  const double room = size == 0 || (axis.wholeNumbers && size < 1e9) ? 1 : size / 2;
  return {extent.low - room, extent.high + room};
}

Span roundedOut(Span span, bool logarithmic) {
  if (logarithmic) {
    const double low = std::log10(span.low);
    const double high = std::log10(span.high);
    const double step = high - low > 4 ? 2 : 1;
    return {std::pow(10.0, std::floor(low / step) * step), std::pow(10.0, std::ceil(high))};
  }
  const double step = roundStep(span.high / 5 - span.low / 5);
  return {std::floor(span.low / step) * step, std::ceil(span.high / step) * step};
}

Scale fitted(const DataRange& extent, const Axis& axis, bool growing, double margin) {
  Scale scale(opened(extent, axis), axis.logarithmic);
  if (growing) scale = Scale(roundedOut(scale.span(), axis.logarithmic), axis.logarithmic);
  return {scale.between(-margin, 1 + margin), axis.logarithmic};
}

void includePaths(const Plot& plot, Qt::Orientation axis, DataRange& extent) {
  const bool isX = axis == Qt::Horizontal;
  const auto include = [&](double value) {
    if (drawable(value, (isX ? plot.x : plot.y).logarithmic)) extent.include(value);
  };
  if (plot.map) std::ranges::for_each(isX ? plot.map->xEdges : plot.map->yEdges, include);
  for (const Series& series : plot.series) {
    for (const QPolygonF& path : series.isGuide ? QList<QPolygonF>() : series.paths) {
      for (const QPointF point : path) include(isX ? point.x() : point.y());
    }
  }
}

/// A zoom may date from before its axis became logarithmic.
bool usable(Span span, const Axis& axis) { return !span.automatic() && (!axis.logarithmic || span.low > 0); }

}  // namespace

Fit fitScales(const Plot& plot, const std::vector<Points>& points, const Zoom& zoom) {
  const auto has = [&](Series::Style style) {
    return std::ranges::any_of(plot.series, [&](const Series& series) { return series.style == style; });
  };
  // Markers need room at the ends, while lines look best from edge to edge.
  const bool isGraph = std::ranges::any_of(plot.series, [](const Series& series) { return !series.links.isEmpty(); });
  const double xMargin = has(Series::Style::Dots) || isGraph            ? 0.04
                         : plot.inset                                   ? 0.025
                         : std::ranges::any_of(points, &Points::sparse) ? 0.01
                                                                        : 0;

  Fit fit;
  DataRange xs = xExtent(points, plot.x.logarithmic);
  includePaths(plot, Qt::Horizontal, xs);
  fit.x = usable(zoom.x, plot.x)        ? Scale(zoom.x, plot.x.logarithmic)
          : usable(plot.xRange, plot.x) ? Scale(plot.xRange, plot.x.logarithmic)
          : !plot.x.names.isEmpty()     ? Scale({0.5, static_cast<double>(plot.x.names.size()) + 0.5}, false)
                                        : fitted(xs, plot.x, plot.growing, xMargin);
  DataRange ys = yExtent(points, fit.x.span(), plot.y.logarithmic);
  if (ys.empty()) ys = yExtent(points, {-kInfinity, kInfinity}, plot.y.logarithmic);
  if (ys.empty() || zoom.x.automatic()) includePaths(plot, Qt::Vertical, ys);
  fit.y = usable(zoom.y, plot.y)        ? Scale(zoom.y, plot.y.logarithmic)
          : usable(plot.yRange, plot.y) ? Scale(plot.yRange, plot.y.logarithmic)
                                        : fitted(ys, plot.y, plot.growing, 0.05);
  // The labels of marks stand along the top, clear of the data.
  if (!usable(zoom.y, plot.y) &&
      std::ranges::any_of(plot.marks, [](const Mark& mark) { return !mark.label.isEmpty(); }))
    fit.y = Scale(fit.y.between(0, 1.1), plot.y.logarithmic);
  fit.empty = xs.empty() || ys.empty();
  return fit;
}

}  // namespace pdscope
