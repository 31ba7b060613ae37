#include "ui/plot_area.h"

#include <QGridLayout>
#include <QHelpEvent>

#include "ui/panels/form.h"

namespace pdscope {
namespace {

// Shows a plot's tooltip over its title only, since elsewhere it would cover the crosshair.
class TitleTooltips : public QObject {
 public:
  using QObject::QObject;

  bool eventFilter(QObject* watched, QEvent* event) override {
    if (event->type() != QEvent::ToolTip) return false;
    return static_cast<QHelpEvent*>(event)->y() > 2 * static_cast<QWidget*>(watched)->fontMetrics().height();
  }
};

void explain(PlotView* view, const QString& name, const QString& explanation) {
  describe(view, name, explanation + "\nDrag or scroll to zoom, and double-click to see it all.");
  view->installEventFilter(new TitleTooltips(view));
}

}  // namespace

PlotArea::PlotArea(const Workspace& workspace)
    : workspace_(workspace), left_(new PlotView), right_(new PlotView), reconstruction_(new PlotView) {
  explain(left_, "Error plot",
          "How far x is from the true signal x*, relative to its size. Without a truth, the objective Σ wⱼ|xⱼ|.");
  explain(right_, "Feasibility plot", "‖Aᵀ(Ax − b)‖, which is zero when x fits b as well as any x can.");
  explain(reconstruction_, "Reconstruction plot", "The signal as it is now, over the true one where that is known.");

  setAutoFillBackground(true);
  setBackgroundRole(QPalette::Base);
  auto* grid = new QGridLayout(this);
  grid->setContentsMargins(6, 6, 6, 6);
  grid->setSpacing(6);
  grid->addWidget(left_, 0, 0);
  grid->addWidget(right_, 0, 1);
  grid->addWidget(reconstruction_, 1, 0, 1, 2);
  for (const int line : {0, 1}) {
    grid->setRowStretch(line, 1);
    grid->setColumnStretch(line, 1);
  }

  const auto shareX = [this](const PlotView* from, PlotView* to) {
    connect(from, &PlotView::zoomChanged, this, [to](Zoom zoom) {
      to->setZoom({zoom.x, zoom.x.automatic() ? Span{} : to->zoom().y});
    });
  };
  shareX(left_, right_);
  shareX(right_, left_);
  connect(&workspace, &Workspace::runsChanged, this, &PlotArea::refresh);
  connect(&workspace, &Workspace::subjectChanged, this, &PlotArea::fit);
  refresh();
}

void PlotArea::setChoices(const PlotChoices& choices) {
  if (std::exchange(choices_, choices) == choices) return;
  left_->setZoom({});
  right_->setZoom({});
  refresh();
}

void PlotArea::fit() {
  for (PlotView* view : {left_, right_, reconstruction_}) view->setZoom({});
}

RunPlots PlotArea::shown() const {
  const auto panelOf = [](const PlotView* view) {
    FigurePanel panel{view->plot(), view->zoom()};
    panel.plot.growing = false;
    return panel;
  };
  return {panelOf(left_), panelOf(right_), panelOf(reconstruction_)};
}

void PlotArea::refresh() {
  RunPlots plots = plotsOf(workspace_.subject(), workspace_.runs(), workspace_.scratchRun(), choices_);
  left_->setPlot(std::move(plots.left.plot));
  right_->setPlot(std::move(plots.right.plot));
  reconstruction_->setPlot(std::move(plots.reconstruction.plot));
}

}  // namespace pdscope
