#include "ui/panels/path_panel.h"

#include "ui/figures/path_plot.h"

namespace pdscope {

PathPanel::PathPanel(Workspace& workspace)
    : PlotPane(workspace, "Path plot", "The largest entries of the optimum, for each value of λ or δ.",
               &Views::pathZoom),
      workspace_(workspace) {
  connect(&workspace, &Workspace::problemChanged, this, [this] { followed_.reset(); });
  for (const auto signal : {&Workspace::settingsChanged, &Workspace::viewsChanged, &Workspace::sweepChanged})
    connect(&workspace, signal, this, &PathPanel::refresh);
  hide();
}

void PathPanel::refresh() {
  const LoadedProblem* loaded = workspace_.loaded();
  const Capabilities capabilities = loaded != nullptr && workspace_.views().path && !workspace_.sweep()
                                        ? loaded->capabilities(workspace_.settings())
                                        : Capabilities();
  setVisible(capabilities.switchable && capabilities.parameter);
  if (!capabilities.switchable || !capabilities.parameter) {
    jobs_.drop(job_);
    return followed_.reset();
  }
  ModelOptions options = workspace_.settings().model;
  inUse_ = capabilities.parameter->in(options);
  (options.*capabilities.parameter->member).reset();
  if (std::exchange(followed_, options) != options) follow(options, *capabilities.parameter);
  draw();
}

void PathPanel::follow(const ModelOptions& options, const Regularization& parameter) {
  constexpr int kPoints = 46;
  const Problem& problem = workspace_.loaded()->problem;
  path_ = pathPlot(problem, parameter, {});
  jobs_.drop(job_);
  const auto work = [this, problem, options, parameter](Job& job) {
    std::vector<PathPoint> points;
    followPath(problem, options, kPoints, job.progress(), [&](PathPoint point) {
      points.push_back(std::move(point));
      job.publish([this, reached = pathPlot(problem, parameter, points)] {
        path_ = reached;
        draw();
      });
    });
  };
  job_ = jobs_.start(work, [this](const QString& message) {
    if (!message.isEmpty()) emit workspace_.failed(message);
  });
}

void PathPanel::draw() {
  Plot marked = path_;
  marked.marks.push_back({inUse_, "in use", {}});
  setPlot(std::move(marked));
}

}  // namespace pdscope
