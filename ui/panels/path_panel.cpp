#include "ui/panels/path_panel.h"

#include "ui/figures/path_plot.h"

namespace pdscope {

PathPanel::PathPanel(Workspace& workspace)
    : PlotPane(workspace, "Path plot", "The largest entries of the optimum, for each value of λ or δ.",
               &Views::pathZoom),
      workspace_(workspace) {
  connect(&workspace, &Workspace::problemChanged, this, [this] { followed_.reset(); });
  connect(&workspace, &Workspace::studyChanged, this, &PathPanel::showResults);
  for (const auto signal : {&Workspace::settingsChanged, &Workspace::viewsChanged})
    connect(&workspace, signal, this, &PathPanel::refresh);
  hide();
}

void PathPanel::showResults() {
  const auto* path = workspace_.study().results<RegularizationPath>();
  if (path != nullptr && path->model == followed_) {
    const Problem& problem = workspace_.loaded()->problem;
    if (const auto parameter = capabilitiesOf(problem, path->model).parameter)
      path_ = pathPlot(problem, *parameter, path->points);
    if (!workspace_.study().running() && path->solvesDone() < path->solvesPlanned())
      path_.title += QString(", stopped at %1 of %2").arg(path->solvesDone()).arg(path->solvesPlanned());
  }
  refresh();
}

void PathPanel::refresh() {
  const bool wanted = workspace_.canSolve() && workspace_.views().path && workspace_.sweep() == nullptr;
  const Capabilities capabilities = wanted ? workspace_.loaded()->capabilities(workspace_.settings()) : Capabilities();
  setVisible(capabilities.sparseInX && capabilities.parameter);
  if (!capabilities.sparseInX || !capabilities.parameter) {
    if (std::exchange(followed_, std::nullopt) && workspace_.sweep() == nullptr) workspace_.closeStudy();
    return;
  }
  ModelOptions options = workspace_.settings().model;
  const double inUse = capabilities.parameter->in(options);
  (options.*capabilities.parameter->member).reset();
  if (std::exchange(followed_, options) != options) {
    path_ = pathPlot(workspace_.loaded()->problem, *capabilities.parameter, {});
    auto study = std::make_unique<RegularizationPath>();
    study->model = options;
    workspace_.startStudy(std::move(study));
  }
  Plot marked = path_;
  marked.marks.push_back({inUse, "in use", {}, "The value of the selected run.", true});
  setPlot(std::move(marked));
}

}  // namespace pdscope
