#include "ui/figures/presenter.h"
#include "ui/figures/presenters.h"
#include "ui/figures/study_plots.h"
#include "ui/plots/colors.h"
#include "ui/plots/heat_map.h"
#include "ui/text.h"

namespace pdscope {

namespace {

// Whether the steps of the settings in hand mean what they do in a study with these.
bool hasSameBlocks(const StudyContext& context, const Settings& studied) {
  return context.settings != nullptr && context.scale && context.settings->solver.method == studied.solver.method &&
         context.settings->solver.blockWidth == studied.solver.blockWidth;
}

Series markersAt(const QString& name, const QColor& color, Series::Style style, QList<QPointF> points) {
  std::ranges::sort(points, {}, &QPointF::x);
  std::vector<double> xs;
  std::vector<double> ys;
  for (const QPointF point : points) {
    xs.push_back(point.x());
    ys.push_back(point.y());
  }
  return {name, color, style, samplesOf(std::move(xs)), samplesOf(std::move(ys))};
}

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
               .arg(numberText(plane.sigmaAt(static_cast<double>(column))),
                    numberText(plane.tauAt(static_cast<double>(row))), numberText(plane.conditionAt(column, row))) +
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

}  // namespace

Plot sweepPlot(const SigmaSweep& sweep, const StudyContext& context) {
  const std::vector<SweepPoint>& points = sweep.points;
  const bool byEpochs = goalOf(points) == SweepGoal::Epochs;
  const std::optional<double> best = bestExponent(points);
  const auto limit = static_cast<double>(std::min(sweep.settings.solver.maxEpochs, SigmaSweep::kPreviewEpochs));
  std::vector<double> sigmas;
  std::vector<double> reached;
  std::vector<double> unfinished;
  std::vector<double> winner;
  for (const auto& [exponent, report] : points) {
    const double score = byEpochs ? static_cast<double>(report.epochs) : report.leastError;
    const bool counts = !byEpochs || isSolved(report.status);
    sigmas.push_back(sweep.sigmaOf(exponent));
    reached.push_back(counts ? score : kNaN);
    unfinished.push_back(counts ? kNaN : limit);  // also one that diverged early, which must not look quick
    winner.push_back(exponent == best ? score : kNaN);
  }

  Plot plot;
  plot.title = "σ sweep of " + toQString(labelOf(sweep.settings.solver.method));
  plot.x = {.label = "σ", .logarithmic = true};
  plot.y = {.label = byEpochs ? "Epochs" : "Least error", .logarithmic = true};
  plot.placeholder = "No point yet";
  const Samples x = samplesOf(std::move(sigmas));
  const auto add = [&](const QString& name, const QColor& color, std::vector<double> y, bool emphasized) {
    if (std::ranges::all_of(y, [](double value) { return std::isnan(value); })) return;
    plot.series.push_back({name, color, Series::Style::Dots, x, samplesOf(std::move(y)), emphasized});
  };
  add(byEpochs ? "Solved" : "Least error", runColor(0), std::move(reached), false);
  add("Unsolved", {}, std::move(unfinished), false);
  add("Best", runColor(1), std::move(winner), true);
  if (hasSameBlocks(context, sweep.settings))
    plot.marks.push_back(
        {context.scale->sigma(context.settings->solver.steps), "in use", {}, "The σ of the selected run.", true});
  return plot;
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

std::vector<Plot> widthPlots(const WidthSweep& sweep, const StudyContext& context) {
  std::vector<Plot> plots(2);
  for (const bool isTime : {false, true}) {
    Plot& plot = plots[isTime ? 1 : 0];
    plot.title = isTime ? "Time by block width" : "Epochs by block width";
    plot.x = {.label = "Block width", .logarithmic = true};
    plot.y = {.label = isTime ? "Seconds" : "Epochs", .logarithmic = true};
    plot.placeholder = "No point yet";
    QList<QPointF> solved;
    QList<QPointF> unsolved;
    for (const auto& [width, outcome] : sweep.points) {
      const double value = isTime ? outcome.seconds : static_cast<double>(outcome.epochs);
      solved << QPointF(static_cast<double>(width), isSolved(outcome.status) ? value : kNaN);
      if (!isSolved(outcome.status)) unsolved << QPointF(static_cast<double>(width), value);
    }
    plot.series.push_back(markersAt("Solved", runColor(0), Series::Style::Dots, solved));
    if (!unsolved.isEmpty()) plot.series.push_back(markersAt("Unsolved", {}, Series::Style::Crosses, unsolved));
    if (context.settings != nullptr && context.settings->solver.method == Method::Block)
      plot.marks.push_back({static_cast<double>(context.settings->solver.blockWidth),
                            "in use",
                            {},
                            "The width of the selected run.",
                            true});
  }
  return plots;
}

}  // namespace pdscope
