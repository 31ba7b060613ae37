#include "ui/panels/plot_pane.h"

#include <QHelpEvent>
#include <QMenu>
#include <QToolTip>

#include "ui/dialogs/limits_dialog.h"
#include "ui/widgets/actions.h"
#include "ui/widgets/form.h"

namespace pdscope {

PlotPane::PlotPane(Workspace& workspace, const QString& name, const QString& explanation, const char* own,
                   const char* partner)
    : workspace_(workspace), own_(own), partner_(partner) {
  const QString keys = accessibleDescription();
  describe(this, name, explanation + "\nDrag or scroll to zoom, double-click to see it all, and right-click for more.");
  setAccessibleDescription(explanation + ' ' + keys);
  connect(this, &PlotView::zoomChanged, this, &PlotPane::takeZoom);
  connect(this, &PlotView::menuRequested, this, &PlotPane::showMenu);
  connect(&workspace, &Workspace::viewsChanged, this, [this] {
    setZoom(workspace_.views().zoom(own_));
    PlotPane::setPlot(given_);
  });
}

void PlotPane::setPlot(Plot plot) {
  given_ = plot;
  const auto isSwitched = [this](Qt::Orientation axis) {
    return std::ranges::count(workspace_.views().otherScales, nameOfAxis(axis)) > 0;
  };
  plot.x.logarithmic ^= isSwitched(Qt::Horizontal);
  plot.y.logarithmic ^= isSwitched(Qt::Vertical);
  PlotView::setPlot(std::move(plot));
}

void PlotPane::takeZoom(const Zoom& chosen) {
  Views views = workspace_.views();
  views.zooms[own_] = chosen;
  if (partner_ != nullptr) views.zooms[partner_] = {chosen.x, chosen.x.automatic() ? Span{} : views.zoom(partner_).y};
  workspace_.setViews(views);
}

void PlotPane::switchScale(Qt::Orientation axis) {
  takeZoom({});
  Views views = workspace_.views();
  if (axis == Qt::Horizontal && (own_ == kLeftZoom || own_ == kRightZoom)) {
    views.logarithmicX = !views.logarithmicX;
  } else if (std::erase(views.otherScales, nameOfAxis(axis)) == 0) {
    views.otherScales.push_back(nameOfAxis(axis));
  }
  workspace_.setViews(views);
}

void PlotPane::showMenu(QPoint globalPosition) {
  auto* menu = new QMenu(this);
  menu->setAttribute(Qt::WA_DeleteOnClose);
  addCommand(*menu, {"Enlarge &Plot", "Give this plot all the room, or go back"}, [this] { emit fillRequested(); });
  menu->addSeparator();
  if (plot().rasters.empty()) {
    addCommand(*menu, {"&Limits…", "Type the range of each axis"}, [this] {
      auto* dialog = new LimitsDialog(plot(), zoom(), limits(), this);
      connect(dialog, &QDialog::accepted, this, [this, dialog] { takeZoom(dialog->zoom()); });
      dialog->open();
    })->setEnabled(!limits().x.automatic());
    for (const Qt::Orientation axis : {Qt::Horizontal, Qt::Vertical}) {
      const bool isX = axis == Qt::Horizontal;
      QAction* action =
          addCommand(*menu, {isX ? "Logarithmic &x" : "Logarithmic &y", "Values up to zero are then left out"},
                     [this, axis] { switchScale(axis); });
      action->setCheckable(true);
      action->setChecked((isX ? plot().x : plot().y).logarithmic);
    }
  }
  addCommand(*menu, {"Show &All", "Undo the zoom"}, [this] { takeZoom({}); });
  menu->addSeparator();
  addCommand(*menu, {"&Copy This Plot", "As an image, on white"}, [this] { emit copyRequested(); });
  addCommand(*menu, {"&Export This Plot…", "As PDF, SVG, PNG or numbers"}, [this] { emit exportRequested(); });
  menu->popup(globalPosition);
}

bool PlotPane::event(QEvent* event) {
  if (event->type() != QEvent::ToolTip) return PlotView::event(event);
  const auto* help = static_cast<QHelpEvent*>(event);
  const QString explanation = explanationAt(help->pos());
  // The plot's own tooltip shows over the title only, since elsewhere it would cover the crosshair.
  if (explanation.isEmpty() && help->y() <= 2 * fontMetrics().height()) return PlotView::event(event);
  QToolTip::showText(help->globalPos(), tooltipOf(explanation), this, {help->pos() - QPoint(6, 6), QSize(12, 12)});
  return true;
}

}  // namespace pdscope
