#include "ui/figures/thumbnail.h"

#include <QPainter>

#include <map>

#include "core/models/regression/regression.h"
#include "core/solver/solver.h"
#include "core/studies/cross_validation.h"
#include "ui/figures/convergence_plot.h"
#include "ui/figures/dual_plots.h"
#include "ui/figures/reconstruction.h"
#include "ui/plots/cell_map.h"
#include "ui/plots/colors.h"
#include "ui/plots/plot_chart.h"
#include "ui/session/study_entry.h"

namespace pdscope {
namespace {

Plot miniatureOfStudy(const Example& example, const LoadedProblem& loaded, Progress& progress) {
  std::vector<Run> runs;
  runs.reserve(example.runs.size());
  for (const Settings& settings : example.runs)
    runs.push_back({.look = {.color = runColor(static_cast<int>(settings.solver.method))}, .settings = settings});
  Settings brief = example.runs[0];
  brief.solver.maxEpochs = 1000;
  const std::unique_ptr<Study> study =
      entryOf(example.study.value_or(CrossValidation::kKind)).make(loaded, brief, runs);
  for (const Parameter& parameter : study->parameters()) {
    const std::map<std::string, Index> small{{"cols", 80}, {"trials", 2}, {"count", 5}, {"patience", 2}};
    if (small.contains(parameter.key)) parameter.set(small.at(parameter.key));
  }
  study->run(loaded.problem, progress, [] {});
  progress.checkpoint();
  return plotsOfStudy(*study, {.problem = &loaded.problem, .settings = &brief})[0];
}

GeneratorSpec shrunk(GeneratorSpec spec) {
  if (spec.rows * spec.cols <= 70'000) return spec;
  const GeneratorSpec full = spec.resolved();
  const Index factor = std::max<Index>(spec.rows / (spec.kind == ProblemKind::RobustPca ? 60 : 100), 1);
  spec.rows /= factor;
  spec.cols /= factor;
  spec.seed += factor;
  if (spec.kind == ProblemKind::RobustPca) spec.rank = 1 + full.rank.value_or(0) / 16;
  if (spec.kind != ProblemKind::RobustPca) spec.nonzeros = std::clamp<Index>(full.nonzeros.value_or(0) / factor, 8, 16);
  return spec;
}

}  // namespace

Plot miniatureOf(const Example& example, Progress& progress) {
  ProblemOrigin origin = example.readyOrigin();
  auto* spec = std::get_if<GeneratorSpec>(&origin);
  if (spec != nullptr) *spec = shrunk(*spec);
  // This is the prior that the data would choose, and naming it spares the trials of all the others.
  if (auto* signal = std::get_if<SignalSource>(&origin); signal != nullptr && signal->keep) signal->prior = "local";
  const LoadedProblem loaded = LoadedProblem::of(Problem::of(arraysFrom(origin, {}, progress), progress), origin);
  if (example.study || regressionOf(loaded.problem) != nullptr) return miniatureOfStudy(example, loaded, progress);
  // The paper's examples are about their curves, and the others about their answers.
  const bool showsCurves = !example.showsDual && spec != nullptr && spec->kind < ProblemKind::SmoothSignal;
  std::vector<Run> runs;
  for (Settings settings : std::span(example.runs).first(showsCurves ? example.runs.size() : 1)) {
    const Method method = settings.solver.method;
    settings.model.lambda.reset();
    settings.solver = {.method = showsCurves ? method : Method::Auto,
                       .blockWidth = 10,
                       .order = settings.solver.order,
                       .maxEpochs = showsCurves                                               ? 300
                                    : spec != nullptr && spec->kind == ProblemKind::Consensus ? 6
                                                                                              : 15,
                       .earlyStop = !showsCurves && loaded.isNoisy() && loaded.capabilities(settings).earlyStop};
    std::vector<Record> records;
    Result result = solve(loaded.model(settings), settings.solver, progress, [&](Solver& solver) {
      if (showsCurves) records.push_back(solver.record());
    });
    runs.push_back({.look = {.color = runColor(static_cast<int>(method))},
                    .settings = settings,
                    .state = RunState::of(loaded, settings.model, std::move(records), std::move(result))});
  }
  progress.checkpoint();
  if (showsCurves) return convergencePlot(&loaded, runs, nullptr, {}, {.logarithmicX = loaded.isNoisy()});
  if (example.showsDual) return dualPlot(loaded, runs[0], *runs[0].state.newest);
  Plot plot =
      reconstructionOf(&loaded, runs.data(), {}, runs[0].state.newest.get(), 0, loaded.presenter->hasImages() ? 1 : 0)
          .plot;
  // Miniatures are kept, and a raster's numbers would keep its whole problem in memory.
  for (Raster& raster : plot.rasters) raster.value = nullptr;
  return plot;
}

QImage thumbnailOf(Plot plot, QSize size, const Theme& theme) {
  QImage image(size * theme.pixelRatio, QImage::Format_RGB32);
  image.setDevicePixelRatio(theme.pixelRatio);
  image.fill(theme.background);
  QPainter painter(&image);
  if (!plot.rasters.empty()) {
    // The left half of one picture beside the right half of the last: before and after.
    painter.setRenderHint(QPainter::SmoothPixmapTransform);
    const std::size_t count = plot.rasters.size();
    for (const int half : {0, 1}) {
      const QImage whole = plot.rasters[half == 1 || count == 1 ? count - 1 : count - 2].image.scaled(
          size, Qt::KeepAspectRatioByExpanding, Qt::SmoothTransformation);
      const QRect part(half * size.width() / 2, 0, size.width() / 2 + 1, size.height());
      painter.drawImage(part, whole,
                        part.translated((whole.width() - size.width()) / 2, (whole.height() - size.height()) / 2));
    }
    return image;
  }
  plot.title.clear();
  plot.marks.clear();
  plot.x.label = plot.y.label = "";
  for (Series& series : plot.series) series.name.clear();
  // The axes and their numbers fall outside the image.
  constexpr double kMargin = 100;
  const double onTheRight = plot.map ? 10 + roomForBar(*plot.map, theme) : 14;
  PlotChart chart;
  chart.setPlot(std::move(plot));
  chart.setTheme(theme);
  chart.setSize(QSizeF(size) + QSizeF(kMargin + onTheRight, 2 * kMargin + 2), {kMargin, kMargin, 0, kMargin});
  painter.translate(-kMargin - 1, -kMargin);
  chart.paint(painter);
  return image;
}

}  // namespace pdscope
