#include "ui/plots/plot_chart.h"

#include <QCategoryAxis>
#include <QChart>
#include <QGraphicsLayout>
#include <QGraphicsScene>
#include <QLineSeries>

#include <algorithm>
#include <numeric>

#include "ui/plots/annotations.h"
#include "ui/plots/cell_map.h"
#include "ui/plots/decimation.h"
#include "ui/plots/markers.h"
#include "ui/plots/marks.h"
#include "ui/plots/rasters.h"

namespace pdscope {
namespace {

QCategoryAxis* addAxis(QChart& chart, Qt::Alignment side) {
  auto* axis = new QCategoryAxis(&chart);
  axis->setLabelsPosition(QCategoryAxis::AxisLabelsPositionOnValue);
  axis->setLabelsVisible(false);
  axis->setRange(0, 1);
  axis->setStartValue(-1);  // out of view, or it would get a grid line
  chart.addAxis(axis, side);
  return axis;
}

// Widens the axis on which a unit is the longer.
Fit withEqualScales(const Viewport& viewport) {
  const double ratio = (viewport.left(1) - viewport.left(0)) / (viewport.top(0) - viewport.top(1));
  const auto widened = [](const Scale& scale, double factor) {
    return factor > 1 ? Scale(scale.between(0.5 - factor / 2, 0.5 + factor / 2), scale.logarithmic()) : scale;
  };
  const bool isLinear = !viewport.x.logarithmic() && !viewport.y.logarithmic();
  Fit fit;
  fit.x = widened(viewport.x, isLinear ? ratio : 1);
  fit.y = widened(viewport.y, isLinear ? 1 / ratio : 1);
  fit.empty = false;
  return fit;
}

/// Each category that comes or goes has the axis laid out again, so nothing is touched unless it has moved.
void setGrid(QCategoryAxis& axis, const std::vector<double>& fractions) {
  const QStringList names = axis.categoriesLabels();
  if (std::ranges::equal(names, fractions, {}, [&](const QString& name) { return axis.endValue(name); })) return;
  {
    const QSignalBlocker blocker(axis);
    for (const QString& name : names) axis.remove(name);
    axis.setStartValue(-1);
    for (std::size_t i = 0; i < fractions.size(); ++i) axis.append(QString::number(i), fractions[i]);
  }
  emit axis.categoriesChanged();
}

}  // namespace

PlotChart::PlotChart()
    : scene_(std::make_unique<QGraphicsScene>()),
      chart_(new QChart),
      xAxis_(addAxis(*chart_, Qt::AlignBottom)),
      yAxis_(addAxis(*chart_, Qt::AlignLeft)) {
  scene_->setItemIndexMethod(QGraphicsScene::NoIndex);
  scene_->addItem(chart_);
  chart_->legend()->hide();
  chart_->setBackgroundVisible(false);
  // With a fixed plot area, Qt Charts moves the axes only if that area has a background: so it gets an empty one.
  chart_->setPlotAreaBackgroundBrush(Qt::NoBrush);
  chart_->setPlotAreaBackgroundPen(QPen(Qt::NoPen));
  chart_->setPlotAreaBackgroundVisible();
  chart_->setMargins({});
  chart_->layout()->setContentsMargins(0, 0, 0, 0);
  chart_->setMinimumSize(1, 1);
}

PlotChart::~PlotChart() = default;

void PlotChart::setPlot(Plot plot) {
  plot_ = std::move(plot);
  pointsStale_ = layoutStale_ = true;
}

void PlotChart::setZoom(const Zoom& zoom) {
  zoom_ = zoom;
  layoutStale_ = true;
}

void PlotChart::setTheme(const Theme& theme) {
  theme_ = theme;
  std::ranges::fill(pieces_, std::nullopt);
  layoutStale_ = true;
}

void PlotChart::setSize(QSizeF size, const QMarginsF& leastMargins) {
  size_ = size;
  leastMargins_ = leastMargins;
  layoutStale_ = true;
}

const std::vector<Points>& PlotChart::points() {
  if (!std::exchange(pointsStale_, false)) return points_;
  const std::size_t count = plot_.series.size();
  points_.resize(count, Points(Series{}));
  pieces_.resize(count);
  for (std::size_t i = 0; i < count; ++i) {
    if (points_[i].describes(plot_.series[i])) continue;
    points_[i] = Points(plot_.series[i]);
    pieces_[i].reset();
  }
  return points_;
}

const Layout& PlotChart::layout() {
  if (std::exchange(layoutStale_, false)) {
    const Viewport before = layout_.viewport;
    layout_ = plot_.rasters.empty() ? layOut(plot_, fitScales(plot_, points(), zoom_), theme_, size_, leastMargins_)
                                    : layOutRasters(plot_, zoom_, theme_, size_);
    if (plot_.equalScales && !layout_.empty)
      layout_ = layOut(plot_, withEqualScales(layout_.viewport), theme_, size_, leastMargins_);
    if (layout_.viewport != before) std::ranges::fill(pieces_, std::nullopt);
    chartStale_ = true;
  }
  return layout_;
}

std::vector<int> PlotChart::paintingOrder() const {
  std::vector<int> order(plot_.series.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_partition(order.begin(), order.end(), [&](int i) { return !plot_.series[i].emphasized; });
  return order;
}

void PlotChart::updateAxes() {
  const Viewport& viewport = layout_.viewport;
  std::vector<double> xs;
  std::vector<double> ys;
  xs.reserve(layout_.xGrid.size());
  ys.reserve(layout_.yGrid.size());
  for (const double x : layout_.xGrid) xs.push_back(viewport.fractionsAt({x, 0}).x());
  for (const double y : layout_.yGrid) ys.push_back(viewport.fractionsAt({0, y}).y());
  setGrid(*xAxis_, xs);
  setGrid(*yAxis_, ys);
  for (QCategoryAxis* axis : {xAxis_, yAxis_}) {
    axis->setLinePen(QPen(theme_.axis, theme_.hairline()));
    axis->setGridLinePen(QPen(theme_.grid, theme_.hairline()));
  }
  chart_->resize(size_);
  if (chart_->plotArea() != viewport.area) {
    chart_->setPlotArea(viewport.area);
    chart_->layout()->invalidate();
  }
  chart_->layout()->activate();  // now, for there may be no event loop to do it
}

void PlotChart::updateLines() {
  ownTraces_.clear();
  std::size_t used = 0;
  const bool hasBackdrop =
      plot_.map || std::ranges::any_of(plot_.series, [](const Series& series) { return !series.paths.isEmpty(); });
  for (const int series : paintingOrder()) {
    if (const Series::Style style = plot_.series[series].style;
        style != Series::Style::Line && style != Series::Style::Dots)
      continue;
    auto& pieces = pieces_[series];
    if (!pieces) pieces = tracePieces(points_[series], layout_.viewport, theme_.grain());
    Trace trace{*pieces, linePen(plot_.series[series], theme_)};
    if (trace.pieces.empty()) continue;
    // A QLineSeries cannot have gaps, outlines an intricate line at great cost, and writes each segment to a file as an
    // object of its own. What lies above such a line has to be painted after it too.
    if (!theme_.onScreen() || hasBackdrop || trace.intricate() || trace.pieces.size() > 1 ||
        trace.pieces[0].size() < 2 || !ownTraces_.empty()) {
      ownTraces_.push_back(std::move(trace));
      continue;
    }
    if (used == lines_.size()) {
      auto* line = new QLineSeries(chart_);
      chart_->addSeries(line);
      line->attachAxis(xAxis_);
      line->attachAxis(yAxis_);
      lines_.push_back(line);
    }
    QLineSeries* line = lines_[used++];
    QPolygonF& fractions = trace.pieces[0];
    for (QPointF& point : fractions) point = layout_.viewport.fractionsAt(point);
    line->setPen(trace.pen);
    if (line->points() != fractions) line->replace(fractions);
  }
  for (; used < lines_.size(); ++used) {
    if (lines_[used]->count() > 0) lines_[used]->clear();
  }
}

void PlotChart::paint(QPainter& painter) {
  const Viewport& viewport = layout().viewport;
  painter.save();
  painter.setRenderHint(QPainter::Antialiasing);
  if (!plot_.rasters.empty()) {
    if (std::exchange(chartStale_, false)) rasterParts_ = visibleParts(plot_, layout_, theme_);
    paintRasters(painter, plot_, rasterParts_, layout_, theme_);
  } else if (!layout_.empty) {
    if (std::exchange(chartStale_, false)) {
      updateAxes();
      updateLines();
    }
    const QRectF whole({}, size_);
    scene_->render(&painter, whole, whole, Qt::IgnoreAspectRatio);
    if (plot_.map) paintCellMap(painter, *plot_.map, viewport, theme_);
    for (const Series& series : plot_.series) paintPaths(painter, series, viewport, theme_);

    int crowd = 0;
    for (std::size_t i = 0; i < points_.size(); ++i) {
      if (plot_.series[i].style == Series::Style::Line) continue;
      const Span span = viewport.x.span();
      crowd = std::max(crowd, points_[i].placeFrom(span.high) - points_[i].placeFrom(span.low));
    }
    if (std::ranges::any_of(points_, &Points::sparse) && viewport.y.accepts(0) &&
        viewport.contains({viewport.area.left(), viewport.top(0)})) {
      const double zero = theme_.snapped(viewport.top(0));
      painter.setPen(QPen(theme_.axis, theme_.hairline()));
      painter.drawLine(QPointF(viewport.area.left(), zero), QPointF(viewport.area.right(), zero));
    }
    for (const Trace& trace : ownTraces_) paintTrace(painter, trace, theme_);
    for (const int i : paintingOrder()) paintMarkers(painter, plot_.series[i], points_[i], viewport, theme_, crowd);
    paintMarks(painter, plot_.marks, viewport, theme_);
  }
  paintLabels(painter, plot_, layout_, theme_);
  painter.restore();
}

}  // namespace pdscope
