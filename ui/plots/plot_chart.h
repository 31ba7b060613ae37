#pragma once

#include <QPainter>

#include <memory>
#include <optional>

#include "ui/plots/layout.h"
#include "ui/plots/trace.h"

class QCategoryAxis;
class QChart;
class QGraphicsScene;
class QLineSeries;

namespace pdscope {

/// Draws a Plot with any painter, for the window and for figures alike. Qt Charts draws the axes, the grid and the live
/// lines; markers and words are painted over it.
class PlotChart {
 public:
  PlotChart();
  PlotChart(const PlotChart&) = delete;
  PlotChart& operator=(const PlotChart&) = delete;
  ~PlotChart();

  void setPlot(Plot plot);
  void setZoom(const Zoom& zoom);
  void setTheme(const Theme& theme);
  void setSize(QSizeF size, const QMarginsF& leastMargins = {});

  const Plot& plot() const { return plot_; }
  const Zoom& zoom() const { return zoom_; }
  const Theme& theme() const { return theme_; }
  QSizeF size() const { return size_; }
  /// These two are worked out when first asked for after a change.
  const std::vector<Points>& points();
  const Layout& layout();

  /// Paints from (0, 0), all but the background.
  void paint(QPainter& painter);

 private:
  std::vector<int> paintingOrder() const;
  void updateAxes();
  void updateLines();

  Plot plot_;
  Zoom zoom_;
  Theme theme_;
  QSizeF size_;
  QMarginsF leastMargins_;

  std::vector<Points> points_;
  Layout layout_;
  /// Each series' decimated line, kept while its data and the viewport stay: during a run, all but one do.
  std::vector<std::optional<std::vector<QPolygonF>>> pieces_;
  std::vector<Trace> ownTraces_;  ///< those that Qt Charts does not draw
  std::vector<QImage> rasterParts_;
  bool pointsStale_ = true;
  bool layoutStale_ = true;
  bool chartStale_ = true;

  std::unique_ptr<QGraphicsScene> scene_;  ///< owns all below
  QChart* chart_;
  QCategoryAxis* xAxis_;
  QCategoryAxis* yAxis_;
  std::vector<QLineSeries*> lines_;
};

}  // namespace pdscope
