#pragma once

#include "ui/plots/figure.h"
#include "ui/plots/plot_view.h"
#include "ui/session/workspace.h"

namespace pdscope {

/// A plot of the window, with its context menu. Its zoom and its scales are among the workspace's views.
class PlotPane : public PlotView {
  Q_OBJECT

 public:
  /// `own` is the key of its zoom. The x axis is shared with `partner`, where there is one.
  PlotPane(Workspace& workspace, const QString& name, const QString& explanation, const char* own,
           const char* partner = nullptr);

  /// With the scales that the user has chosen.
  void setPlot(Plot plot) override;
  /// As it is on the screen.
  FigurePanel panel() const { return {plot(), zoom(), objectName()}; }

 signals:
  void fillRequested();
  void copyRequested();
  void exportRequested();

 protected:
  bool event(QEvent* event) override;

 private:
  void takeZoom(const Zoom& chosen);
  void showMenu(QPoint globalPosition);
  void switchScale(Qt::Orientation axis);
  QString nameOfAxis(Qt::Orientation axis) const { return objectName() + (axis == Qt::Horizontal ? " x" : " y"); }

  Workspace& workspace_;
  std::string own_;
  const char* partner_;
  Plot given_;
};

}  // namespace pdscope
