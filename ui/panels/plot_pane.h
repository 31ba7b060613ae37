#pragma once

#include "ui/plots/figure.h"
#include "ui/plots/plot_view.h"
#include "ui/session/workspace.h"

namespace pdscope {

/// A plot of the window, whose zoom is one of the workspace's views.
class PlotPane : public PlotView {
 public:
  /// The x axis is shared with `partner`, where there is one.
  PlotPane(Workspace& workspace, const QString& name, const QString& explanation, Zoom Views::*own,
           Zoom Views::*partner = nullptr);

  /// As it is on the screen.
  FigurePanel panel() const;

 protected:
  bool event(QEvent* event) override;
};

}  // namespace pdscope
