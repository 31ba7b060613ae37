#include "core/studies/phase_transition.h"

#include <numbers>

#include "ui/panels/study_page.h"
#include "ui/plots/colors.h"
#include "ui/plots/heat_map.h"
#include "ui/studies/saving.h"
#include "ui/widgets/form.h"

namespace pdscope {
namespace json {

template <>
struct Fields<PhaseTransition> {
  static void visit(auto& phase, auto field) {
    field("planned", phase.planned);
    field("tried", phase.tried);
    field("recovered", phase.recovered);
  }
};

}  // namespace json

namespace {

QPolygonF predictedCurve(bool nonnegative) {
  QPolygonF curve;
  for (int i = 1; i <= 60; ++i) {
    const double delta = std::pow(std::sin(std::numbers::pi * i / 121), 2);  // densest at the ends, where it is steep
    curve << QPointF(delta, predictedEdge(delta, nonnegative));
  }
  return curve;
}

// Until a cell has a trial, it shows the nearest one of a coarser grid.
double shownSuccess(const PhaseTransition& phase, Index column, Index row) {
  double success = kNaN;
  for (Index stride = 1; stride <= 8 && std::isnan(success); stride *= 2)
    success = phase.successAt(column / stride * stride, row / stride * stride);
  return success;
}

Plot phasePlot(const PhaseTransition& phase, const StudyContext& context) {
  static const std::array kPredicted{predictedCurve(false), predictedCurve(true)};
  const auto reading = [phase](int cell) {
    const GeneratorSpec spec = phase.problemAt(cell % phase.grid, cell / phase.grid);
    return toQString(fmt::format("{}×{}, {}\n", spec.rows, spec.cols, counted(spec.nonzeros.value_or(0), "non-zero")) +
                     (phase.tried.empty() || phase.tried[cell] == 0
                          ? "Not tried yet"
                          : fmt::format("{} of {} recovered", phase.recovered[cell], phase.tried[cell])));
  };
  CellMap map{"Share recovered", {}, {}, {}, sequentialBar(0, 1), false, reading};
  for (Index edge = 0; edge <= phase.grid; ++edge)
    map.xEdges.push_back(static_cast<double>(edge) / static_cast<double>(phase.grid));
  map.yEdges = map.xEdges;
  for (Index cell = 0; cell < phase.grid * phase.grid; ++cell)
    map.values.push_back(shownSuccess(phase, cell % phase.grid, cell / phase.grid));

  Plot plot;
  plot.title = QString("%1, n = %2%3")
                   .arg(toQString(labelOf(phase.ensemble)))
                   .arg(phase.cols)
                   .arg(phase.nonnegative ? ", x ≥ 0" : "");
  plot.x.label = "Measurements per unknown, m/n";
  plot.y.label = "Non-zeros per measurement, k/m";
  plot.xRange = plot.yRange = {0, 1};
  plot.map = std::make_shared<const CellMap>(std::move(map));
  plot.series.push_back({.name = "Theory",
                         .color = runColor(1),
                         .style = Series::Style::Outline,
                         .x = nullptr,
                         .y = nullptr,
                         .emphasized = true,
                         .explanation = "The edge of Donoho and Tanner, for large Gaussian matrices.",
                         .paths = {kPredicted[phase.nonnegative ? 1 : 0]}});
  if (const Problem* problem = context.problem; problem != nullptr && problem->truth &&
                                                problem->arrays.a.holdsNumbers() && !problem->arrays.measurement &&
                                                problem->domain.copies() == 1) {
    const auto rows = static_cast<double>(problem->rows());
    plot.series.push_back({.name = "This problem",
                           .color = runColor(0),
                           .style = Series::Style::Dots,
                           .x = samplesOf({rows / static_cast<double>(problem->cols())}),
                           .y = samplesOf({static_cast<double>(countNonzeros(*problem->truth)) / rows}),
                           .emphasized = true,
                           .explanation = "The problem in the window, by its sizes alone."});
  }
  return plot;
}

class PhasePage final : public StudyPage {
 public:
  explicit PhasePage(Workspace& workspace) : StudyPage(workspace, PhaseTransition()) {
    connect(panes()[0], &PlotView::cellClicked, this, [this](int cell) {
      const PhaseTransition& phase = *results<PhaseTransition>();
      emit this->workspace().loadRequested(phase.problemAt(cell % phase.grid, cell / phase.grid));
    });
  }
};

}  // namespace

StudyEntry phaseStudy() {
  return {.kind = PhaseTransition::kKind,
          .command = "&Phase Transition",
          .explanation = "For how few measurements, and how many non-zeros, recovery works",
          .make = [](const LoadedProblem& loaded, const Settings& settings,
                     std::span<const Run> /*runs*/) -> std::unique_ptr<Study> {
            auto phase = std::make_unique<PhaseTransition>();
            const auto* spec = std::get_if<GeneratorSpec>(&loaded.origin);
            if (spec != nullptr && spec->kind == ProblemKind::Dct) phase->ensemble = Ensemble::Dct;
            phase->nonnegative = settings.model.nonnegative;
            return phase;
          },
          .plots = [](const Study& study, const StudyContext& context) -> std::vector<Plot> {
            return {phasePlot(static_cast<const PhaseTransition&>(study), context)};
          },
          .panes = {{"Phase plot", "The share of random signals that basis pursuit recovers exactly.", "phase_zoom"}},
          .hint = "Bright cells are recovered. Click one to open its problem.",
          .page = newPage<PhasePage>,
          .saving = savedUnder<PhaseTransition>("phase_transition")};
}

}  // namespace pdscope
