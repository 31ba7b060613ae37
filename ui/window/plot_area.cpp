#include "ui/window/plot_area.h"

#include <QVBoxLayout>

#include "ui/figures/convergence_plot.h"
#include "ui/panels/view_bar.h"
#include "ui/widgets/splitter.h"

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
  const auto underBar = [&workspace](PlotPane* pane, ViewBar::Side side) {
    auto* both = new QWidget;
    auto* column = new QVBoxLayout(both);
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addWidget(new ViewBar(workspace, side));
    column->addWidget(pane, 1);
    return both;
  };
  QSplitter* rows = splitterOf(
      Qt::Vertical, "Plot rows",
      {{splitterOf(Qt::Horizontal, "Curves",
                   {{underBar(left_, ViewBar::Side::Left), 1}, {underBar(right_, ViewBar::Side::Right), 1}}),
        1},
       {splitterOf(Qt::Horizontal, "Answer and study", {{reconstruction_, 3}, {sweep_, 2}, {path_, 2}}), 1}});
  auto* frame = new QVBoxLayout(this);
  frame->setContentsMargins(4, 8, 6, 4);
  frame->addWidget(rows);

  // A picture gets most of the height. The other sizes come back afterwards.
  connect(&workspace, &Workspace::problemChanged, this, [this, rows] {
    const bool hasImages = workspace_.loaded()->presenter->hasImages();
    if (std::exchange(showsImages_, hasImages) == hasImages) return;
    rows->setProperty("passing", hasImages);
    const QList<int> sizes = rows->sizes();
    if (!sizes.contains(0)) rows->setSizes(std::exchange(otherSizes_, {10 * sizes[0], 10 * sizes[1]}));
  });
  connect(&workspace.runs(), &RunList::changed, this, &PlotArea::refresh);
  connect(&workspace, &Workspace::viewsChanged, this, &PlotArea::refresh);
  refresh();
}

std::vector<std::vector<const PlotPane*>> PlotArea::panesInFigure() const {
  std::vector<std::vector<const PlotPane*>> rows{{left_, right_}, {reconstruction_->pane()}};
  if (const PlotPane* aside = reconstruction_->aside()) rows.front().push_back(aside);
  if (workspace_.sweep() != nullptr && !workspace_.sweep()->points.empty()) rows.back().push_back(sweep_->pane());
  if (!path_->isHidden()) rows.back().push_back(path_);
  return rows;
}

Figure PlotArea::figure() const {
  Figure figure;
  for (const auto& panes : panesInFigure())
    std::ranges::transform(panes, std::back_inserter(figure.rows.emplace_back()), &PlotPane::panel);
  return figure;
}

std::optional<int> PlotArea::placeInFigure(const PlotPane* pane) const {
  for (int place = 0; const auto& panes : panesInFigure()) {
    for (const PlotPane* each : panes) {
      if (each == pane) return place;
      ++place;
    }
  }
  return std::nullopt;
}

void PlotArea::refresh() {
  const RunList& runs = workspace_.runs();
  const Views& views = workspace_.views();
  left_->setPlot(convergencePlot(workspace_.loaded(), runs.all(), runs.current(), views.left, views));
  right_->setPlot(convergencePlot(workspace_.loaded(), runs.all(), runs.current(), views.right, views));
}

}  // namespace pdscope
