#include "ui/window/plot_area.h"

#include <QVBoxLayout>

#include "ui/figures/convergence_plot.h"
#include "ui/panels/view_bar.h"

namespace pdscope {

PlotArea::PlotArea(Workspace& workspace)
    : workspace_(workspace),
      left_(new PlotPane(workspace, "Left plot",
                         "The quantity chosen above, for every run that is ticked in the table. x* is the true signal.",
                         &Views::leftZoom, &Views::rightZoom)),
      right_(new PlotPane(workspace, "Right plot",
                          "A second quantity. The feasibility gap is zero when x fits b as well as any x can.",
                          &Views::rightZoom, &Views::leftZoom)),
      reconstruction_(new ReconstructionPanel(workspace)),
      sweep_(new SweepPanel(workspace)),
      path_(new PathPanel(workspace)) {
  setAutoFillBackground(true);
  setBackgroundRole(QPalette::Base);
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins(6, 8, 6, 4);
  column->setSpacing(0);
  column->addWidget(new ViewBar(workspace));
  const auto addRow = [column](QWidget* first, int firstShare, QWidget* second, int secondShare) {
    auto* row = new QHBoxLayout;
    row->setSpacing(6);
    column->addLayout(row, 1);
    row->addWidget(first, firstShare);
    row->addWidget(second, secondShare);
    return row;
  };
  addRow(left_, 1, right_, 1);
  addRow(reconstruction_, 3, sweep_, 2)->addWidget(path_, 2);
  connect(&workspace, &Workspace::problemChanged, this, [this, column] {
    const bool hasImages = workspace_.loaded()->presenter->hasImages();
    column->setStretch(1, hasImages ? 2 : 1);
    column->setStretch(2, hasImages ? 3 : 1);
  });

  connect(&workspace.runs(), &RunList::changed, this, &PlotArea::refresh);
  connect(&workspace, &Workspace::viewsChanged, this, &PlotArea::refresh);
  refresh();
}

Figure PlotArea::figure() const {
  Figure figure{.rows = {{left_->panel(), right_->panel()}, {reconstruction_->panel()}}};
  if (const auto aside = reconstruction_->aside()) figure.rows.front().push_back(*aside);
  if (workspace_.sweep() != nullptr && !workspace_.sweep()->points.empty())
    figure.rows.back().push_back(sweep_->panel());
  if (!path_->isHidden()) figure.rows.back().push_back(path_->panel());
  return figure;
}

void PlotArea::refresh() {
  const RunList& runs = workspace_.runs();
  const Views& views = workspace_.views();
  left_->setPlot(convergencePlot(workspace_.loaded(), runs.all(), runs.current(), views.left, views));
  right_->setPlot(convergencePlot(workspace_.loaded(), runs.all(), runs.current(), views.right, views));
}

}  // namespace pdscope
