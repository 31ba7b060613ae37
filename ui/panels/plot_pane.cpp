#include "ui/panels/plot_pane.h"

#include <QHelpEvent>

#include "ui/widgets/form.h"

namespace pdscope {

PlotPane::PlotPane(Workspace& workspace, const QString& name, const QString& explanation, Zoom Views::*own,
                   Zoom Views::*partner) {
  const QString keys = accessibleDescription();
  describe(this, name, explanation + "\nDrag or scroll to zoom, and double-click to see it all.");
  setAccessibleDescription(explanation + ' ' + keys);
  connect(this, &PlotView::zoomChanged, &workspace, [&workspace, own, partner](const Zoom& chosen) {
    Views views = workspace.views();
    views.*own = chosen;
    if (partner != nullptr) views.*partner = {chosen.x, chosen.x.automatic() ? Span{} : (views.*partner).y};
    workspace.setViews(views);
  });
  connect(&workspace, &Workspace::viewsChanged, this, [this, &workspace, own] { setZoom(workspace.views().*own); });
}

FigurePanel PlotPane::panel() const {
  FigurePanel shown{plot(), zoom()};
  shown.plot.growing = false;
  return shown;
}

bool PlotPane::event(QEvent* event) {
  // The tooltip shows over the title only, since elsewhere it would cover the crosshair.
  if (event->type() == QEvent::ToolTip && static_cast<QHelpEvent*>(event)->y() > 2 * fontMetrics().height())
    return true;
  return PlotView::event(event);
}

}  // namespace pdscope
