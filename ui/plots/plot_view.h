#pragma once

#include <QSinglePointEvent>
#include <QWidget>

#include <memory>

#include "ui/plots/plot.h"

namespace pdscope {

/// Shows a Plot in the colours of the palette.
///
///     zoom        drag a box, or the wheel (over an axis: that axis only)    + and -
///     pan         drag with the middle or right button, or with Shift        Shift+arrows
///     fit         double-click                                               0 or Home
///     crosshair   hover                                                      Left and Right (Ctrl leaps); Escape
///     pick a dot  click                                                      Up and Down, then Enter
class PlotView : public QWidget {
  Q_OBJECT

 public:
  explicit PlotView(QWidget* parent = nullptr);
  ~PlotView() override;

  /// Keeps the zoom. Arrays must not change once given: the same pointer is taken to mean the same numbers.
  /// Cheap: the work is done when the view is next painted.
  virtual void setPlot(Plot plot);
  const Plot& plot() const;

  Zoom zoom() const;
  /// Does not emit zoomChanged().
  void setZoom(Zoom zoom);

  /// With a brush, the left button draws a stroke in place of a box to zoom to. Its radius is in the units of x; 0 for
  /// none.
  void setBrush(double radius);
  /// Enlarges text, lines and markers alike.
  void setMagnification(double factor);
  /// The ranges of the axes as they are drawn; automatic for an empty plot.
  Zoom limits() const;
  /// Of the mark or the legend's entry at a position; empty for none.
  QString explanationAt(QPointF position) const;

  /// Where a point in the data's units lies in the widget.
  QPointF positionOf(double x, double y) const;

  /// The crosshair's text: a line for x, then one for each named series. Empty while it is hidden.
  QString readout() const;

  QSize sizeHint() const override;
  QSize minimumSizeHint() const override;

 signals:
  /// The user zoomed, panned or went back to the whole plot.
  void zoomChanged(pdscope::Zoom zoom);
  /// The user picked a point of a series in the style Dots.
  void pointClicked(int series, int index);
  /// Of a map, by its place among the values.
  void cellClicked(int cell);
  /// The user is dragging the dot of a draggable series to this point, in the data's units.
  void handleDragged(int series, QPointF point);
  /// The points that the brush went through, in the data's units.
  void stroked(const QPolygonF& points);
  /// By a click of the right button that did not pan, or by the Menu key.
  void menuRequested(QPoint globalPosition);

 protected:
  void paintEvent(QPaintEvent* event) override;
  void mousePressEvent(QMouseEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;
  void mouseReleaseEvent(QMouseEvent* event) override;
  void mouseDoubleClickEvent(QMouseEvent* event) override;
  void wheelEvent(QWheelEvent* event) override;
  void keyPressEvent(QKeyEvent* event) override;
  bool event(QEvent* event) override;

 private:
  struct Drag;
  struct State;

  void zoomByUser(const Zoom& zoom);
  QPointF chartPosition(const QSinglePointEvent* event) const;

  std::unique_ptr<State> state_;
};

}  // namespace pdscope
