#include "ui/figures/study_plots.h"

#include "core/studies/path.h"
#include "ui/figures/path_plot.h"
#include "ui/figures/regression_plots.h"

namespace pdscope {
namespace {

Plot markedPathPlot(const RegularizationPath& path, const StudyContext& context) {
  const std::optional<Regularization> parameter = capabilitiesOf(*context.problem, path.model).parameter;
  if (!parameter) return {};
  Plot plot = pathPlot(*context.problem, *parameter, path.points);
  if (context.settings != nullptr)
    plot.marks.push_back(
        {parameter->in(context.settings->model), "in use", {}, "The value of the selected run.", true});
  return plot;
}

std::vector<Plot> validationPlots(const CrossValidation& study, const StudyContext& context) {
  const Regression& regression = *regressionOf(*context.problem);
  if (study.points.empty()) return regressionPlots(regression, &study, nullptr);
  const FitInView fit = FitInView::of(
      regression, study, context.settings != nullptr ? context.settings->model : ModelOptions(), context.result);
  return regressionPlots(regression, &study, &fit);
}

}  // namespace

std::vector<Plot> plotsOfStudy(const Study& study, const StudyContext& context) {
  switch (study.kind()) {
    case StudyKind::Sigma:
      return {sweepPlot(static_cast<const SigmaSweep&>(study), context)};
    case StudyKind::Path:
      return {markedPathPlot(static_cast<const RegularizationPath&>(study), context)};
    case StudyKind::Plane:
      return {planePlot(static_cast<const StepPlane&>(study), context)};
    case StudyKind::Width:
      return widthPlots(static_cast<const WidthSweep&>(study), context);
    case StudyKind::Draws:
      return {drawsPlot(static_cast<const ManyDraws&>(study), context.drawsCurve)};
    case StudyKind::Validation:
      return validationPlots(static_cast<const CrossValidation&>(study), context);
    case StudyKind::Phase:
      return {phasePlot(static_cast<const PhaseTransition&>(study), context)};
    case StudyKind::Geometry:
      break;
  }
  return {geometryPlot(static_cast<const Geometry&>(study))};
}

}  // namespace pdscope
