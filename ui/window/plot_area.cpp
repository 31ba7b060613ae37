#include "ui/window/plot_area.h"

#include <QVBoxLayout>

#include "ui/figures/convergence_plot.h"
#include "ui/panels/view_bar.h"
#include "ui/widgets/splitter.h"

namespace pdscope {

PlotArea::PlotArea(Workspace& workspace)
    : workspace_(workspace),
      left_(new PlotPane(workspace, kLeftPane,
                         "The quantity chosen above, for every run that is ticked in the table. x* is the true signal.",
                         kLeftZoom, kRightZoom)),
      right_(new PlotPane(workspace, kRightPane,
                          "A second quantity. The feasibility gap is zero when x fits b as well as any x can.",
                          kRightZoom, kLeftZoom)),
      reconstruction_(new ReconstructionPanel(workspace)),
      studies_(new StudyTabs(workspace)) {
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
  rightColumn_ = underBar(right_, ViewBar::Side::Right);
  rows_ = splitterOf(
      Qt::Vertical, "Plot rows",
      {{splitterOf(Qt::Horizontal, "Curves", {{underBar(left_, ViewBar::Side::Left), 1}, {rightColumn_, 1}}), 1},
       {reconstruction_, 1}});
  auto* frame = new QVBoxLayout(this);
  frame->setContentsMargins(4, 8, 6, 4);
  frame->addWidget(splitterOf(Qt::Horizontal, "Runs and studies", {{rows_, 6}, {studies_, 5}}));

  connect(&workspace, &Workspace::viewsChanged, this, &PlotArea::shareRoom);
  connect(&workspace, &Workspace::studyChanged, this, &PlotArea::shareRoom);
  connect(&workspace, &Workspace::activityChanged, this, &PlotArea::shareRoom);
  connect(&workspace.runs(), &RunList::changed, this, &PlotArea::shareRoom);
  connect(&workspace.runs(), &RunList::changed, this, &PlotArea::refresh);
  connect(&workspace, &Workspace::viewsChanged, this, &PlotArea::refresh);
  connect(&workspace, &Workspace::optimumFound, this, &PlotArea::refresh);
  refresh();
}

void PlotArea::resizeEvent(QResizeEvent* event) {
  QWidget::resizeEvent(event);
  shareRoom();
}

bool PlotArea::studyStandsAlone() {
  const std::shared_ptr<const Study> study = workspace_.shownStudy();
  const std::string_view front = study ? study->kind().name : std::string_view();
  // A run starts with its preparation, so one that was queued before the study does not count as new.
  const Activity activity = workspace_.activity();
  const bool isRunning =
      activity == Activity::Preparing || activity == Activity::Running || activity == Activity::Paused;
  hasRunSince_ |= !std::exchange(wasRunning_, isRunning) && isRunning;
  hasRunSince_ &= std::exchange(frontStudy_, front) == front;
  return study && entryOf(study->kind()).standsAlone && !hasRunSince_;
}

void PlotArea::shareRoom() {
  // A validated model needs all the room, and Auto's run has nothing to watch.
  const bool modelLeads = workspace_.shownStudy() && workspace_.shownStudy()->kind() == CrossValidation::kKind &&
                          std::ranges::none_of(workspace_.runs().all(), [](const Run& run) {
                            return run.look.visible && run.settings.solver.method != Method::Auto;
                          });
  const bool standsAlone = studyStandsAlone();
  if (std::exchange(hidesRuns_, standsAlone) != standsAlone) emit runsHidden(standsAlone);
  rows_->setVisible(!modelLeads && !standsAlone);
  // Beside a study, a small window has room for one curve only.
  rightColumn_->setVisible(studies_->isHidden() || width() > 75 * fontMetrics().height());

  // A picture, or the dual view, gets most of the height. The other sizes come back afterwards.
  const bool answerLeads = workspace_.loaded() != nullptr &&
                           (workspace_.loaded()->presenter->hasImages() || !reconstruction_->dualPanes().empty());
  if (std::exchange(answerLeads_, answerLeads) == answerLeads) return;
  rows_->setProperty("passing", answerLeads);
  const QList<int> sizes = rows_->sizes();
  if (!sizes.contains(0)) rows_->setSizes(std::exchange(otherSizes_, {10 * sizes[0], 10 * sizes[1]}));
}

std::vector<std::vector<const PlotPane*>> PlotArea::panesInFigure() const {
  std::vector<std::vector<const PlotPane*>> rows{{left_, right_}, {reconstruction_->pane()}};
  if (const PlotPane* aside = reconstruction_->aside()) rows.front().push_back(aside);
  const std::vector<const PlotPane*> ofStudy = studies_->panes();
  if (hidesRuns_) return {ofStudy};
  if (ofStudy.size() > 2) {
    rows.resize(rows_->isHidden() ? 0 : 1);
    rows.emplace_back(ofStudy.begin(), ofStudy.begin() + 2);
    rows.emplace_back(ofStudy.begin() + 2, ofStudy.end());
    return rows;
  }
  rows.back().insert(rows.back().end(), ofStudy.begin(), ofStudy.end());
  if (const auto dual = reconstruction_->dualPanes(); !dual.empty()) rows.push_back(dual);
  return rows;
}

Figure PlotArea::figure() const {
  Figure figure;
  for (const auto& panes : panesInFigure())
    std::ranges::transform(panes, std::back_inserter(figure.rows.emplace_back()), &PlotPane::panel);
  return figure;
}

Figure PlotArea::figureOnScreen() const {
  Figure shown = figure();
  for (auto& row : shown.rows)
    std::erase_if(
        row, [this](const FigurePanel& panel) { return findChild<PlotPane*>(panel.pane)->visibleRegion().isEmpty(); });
  return shown;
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
  left_->setPlot(
      convergencePlot(workspace_.loaded(), runs.all(), runs.current(), views.left, views, workspace_.optima()));
  right_->setPlot(
      convergencePlot(workspace_.loaded(), runs.all(), runs.current(), views.right, views, workspace_.optima()));
}

}  // namespace pdscope
