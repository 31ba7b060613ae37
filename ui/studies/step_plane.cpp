#include "core/studies/step_plane.h"

#include "core/algorithms/methods/method.h"
#include "ui/figures/presenters.h"
#include "ui/plots/colors.h"
#include "ui/plots/heat_map.h"
#include "ui/studies/saving.h"
#include "ui/studies/tuning_page.h"

namespace pdscope {
namespace json {

template <>
struct Fields<StepPlane::Cell> {
  static void visit(auto& cell, auto field) {
    field("column", cell.column);
    field("row", cell.row);
    field("outcome", cell.outcome);
  }
};

template <>
struct Fields<StepPlane> {
  static void visit(auto& plane, auto field) {
    field("settings", plane.settings);
    field("middle_sigma", plane.middleSigma);
    field("middle_tau", plane.middleTau);
    field("epoch_limit", plane.epochLimit);
    field("cells", plane.cells);
  }
};

}  // namespace json

namespace {

std::shared_ptr<const CellMap> mapOfPlane(const StepPlane& plane) {
  const StepPlane::Cell* best = plane.best();
  const double fewest = best != nullptr ? std::max(static_cast<double>(best->outcome.epochs), 1.0) : 1;
  ColorBar bar = sequentialBar(fewest, std::max(static_cast<double>(plane.epochLimit), 2 * fewest));
  std::ranges::reverse(bar.colors);
  const auto reading = [plane](int place) {
    const Index column = place % plane.side();
    const Index row = place / plane.side();
    const auto cell = std::ranges::find_if(
        plane.cells, [&](const StepPlane::Cell& each) { return each.column == column && each.row == row; });
    return QString("σ = %1, τ = %2\nτσ‖Aᵢ‖² = %3\n")
               .arg(typesetNumber(plane.sigmaAt(static_cast<double>(column))),
                    typesetNumber(plane.tauAt(static_cast<double>(row))),
                    typesetNumber(plane.conditionAt(column, row))) +
           (cell == plane.cells.end() ? "Not tried yet"
                                      : toQString(fmt::format("{} after {}", labelOf(cell->outcome.status),
                                                              counted(cell->outcome.epochs, "epoch"))));
  };
  CellMap map{"Epochs", {}, {}, std::vector(plane.solvesPlanned(), kNaN), bar, true, reading};
  for (Index edge = 0; edge <= plane.side(); ++edge) {
    map.xEdges.push_back(plane.sigmaAt(static_cast<double>(edge) - 0.5));
    map.yEdges.push_back(plane.tauAt(static_cast<double>(edge) - 0.5));
  }
  for (const auto& [column, row, outcome] : plane.cells) {
    if (isSolved(outcome.status))
      map.values[row * plane.side() + column] = std::max(static_cast<double>(outcome.epochs), 1.0);
  }
  return std::make_shared<const CellMap>(std::move(map));
}

Plot planePlot(const StepPlane& plane, const StudyContext& context) {
  using Style = Series::Style;
  Plot plot;
  plot.title = "Steps of " + toQString(labelOf(plane.settings.solver.method));
  plot.x = {.label = "σ", .logarithmic = true};
  plot.y = {.label = "τ", .logarithmic = true};
  plot.map = mapOfPlane(plane);
  plot.xRange = {plot.map->xEdges.front(), plot.map->xEdges.back()};
  plot.yRange = {plot.map->yEdges.front(), plot.map->yEdges.back()};

  const double product = plane.middleSigma * plane.middleTau / Steps().factor;
  plot.series.push_back({.name = "τσ‖Aᵢ‖² = 1",
                         .color = runColor(1),
                         .style = Style::Outline,
                         .x = nullptr,
                         .y = nullptr,
                         .explanation = "Under this line the method is proved to converge.",
                         .paths = {QPolygonF(QList<QPointF>{{plot.xRange.low, product / plot.xRange.low},
                                                            {plot.xRange.high, product / plot.xRange.high}})}});
  QList<QPointF> diverged;
  QList<QPointF> unfinished;
  for (const auto& [column, row, outcome] : plane.cells) {
    if (!isSolved(outcome.status))
      (outcome.status == Status::Diverged ? diverged : unfinished)
          << QPointF(plane.sigmaAt(static_cast<double>(column)), plane.tauAt(static_cast<double>(row)));
  }
  if (!diverged.isEmpty()) plot.series.push_back(markersAt("Diverged", kAlarmColor, Style::Crosses, diverged));
  if (!unfinished.isEmpty()) {
    plot.series.push_back(markersAt("Unsolved", {}, Style::Specks, unfinished));
    plot.series.back().explanation = toQString("Given up after " + counted(plane.epochLimit, "epoch") + '.');
  }
  if (hasSameBlocks(context, plane.settings)) {
    const Steps& steps = context.settings->solver.steps;
    plot.series.push_back(
        markersAt("In use", runColor(1), Style::Dots, {{context.scale->sigma(steps), context.scale->tau(steps)}}));
    plot.series.back().onScreenOnly = plot.series.back().emphasized = true;
  }
  return plot;
}

class PlanePage final : public TuningPage<StepPlane> {
 public:
  explicit PlanePage(Workspace& workspace) : TuningPage(workspace, "steps") {
    connect(panes()[0], &PlotView::cellClicked, this, [this](int cell) {
      const StepPlane& plane = *results<StepPlane>();
      this->workspace().adoptSettings(plane.settingsAt(cell % plane.side(), cell / plane.side()));
    });
  }

 private:
  Best best(const StepPlane& plane) const override {
    const StepPlane::Cell* cell = plane.best();
    return cell != nullptr ? Best({plane.settingsAt(cell->column, cell->row), {}}) : std::nullopt;
  }
};

}  // namespace

StudyEntry planeStudy() {
  return {.kind = StepPlane::kKind,
          .command = "&Map σ and τ",
          .explanation = "The epochs for each pair of steps, and where runs diverge",
          .suits = [](const LoadedProblem& /*loaded*/,
                      const Settings& settings) { return !methodEntry(settings.solver.method).isRival(); },
          .make = newTuningStudy<StepPlane>,
          .plots = [](const Study& study, const StudyContext& context) -> std::vector<Plot> {
            return {planePlot(static_cast<const StepPlane&>(study), context)};
          },
          .panes = {{"Plane plot",
                     "The epochs to the tolerance for each σ and τ. With several blocks, τ is that of the largest. "
                     "Auto sets both itself, so Block stands in for it.",
                     "plane_zoom"}},
          .hint = "Click a cell to solve with its steps.",
          .page = newPage<PlanePage>,
          .saving = savedUnder<StepPlane>("step_plane")};
}

}  // namespace pdscope
