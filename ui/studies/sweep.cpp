#include "core/studies/sweep.h"

#include "ui/plots/colors.h"
#include "ui/studies/saving.h"
#include "ui/studies/tuning_page.h"

namespace pdscope {
namespace json {

template <>
struct Fields<SweepPoint> {
  static void visit(auto& point, auto field) {
    field("exponent", point.exponent);
    field("report", point.report);
  }
};

template <>
struct Fields<SigmaSweep> {
  static void visit(auto& sweep, auto field) {
    field("settings", sweep.settings);
    field("sigma_at_exponent_zero", sweep.sigmaAtExponentZero);
    field("points", sweep.points);
    // The window's sweep is always a preview.
    if constexpr (requires { sweep.preview = true; }) sweep.preview = true;
  }
};

}  // namespace json

namespace {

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

class SweepPage final : public TuningPage<SigmaSweep> {
 public:
  explicit SweepPage(Workspace& workspace) : TuningPage(workspace, "σ") {
    connect(panes()[0], &PlotView::pointClicked, this, [this](int /*series*/, int index) {
      const SigmaSweep& sweep = *results<SigmaSweep>();
      // The plot may be a few points behind.
      const double sigma = panes()[0]->plot().series[0].x->at(index);
      const auto point =
          std::ranges::find(sweep.points, sigma, [&](const SweepPoint& each) { return sweep.sigmaOf(each.exponent); });
      if (point != sweep.points.end()) this->workspace().adoptSettings(sweep.settingsAt(point->exponent));
    });
  }

 private:
  Best best(const SigmaSweep& sweep) const override {
    const std::optional<double> exponent = bestExponent(sweep.points);
    return exponent ? Best({sweep.settingsAt(*exponent), ", j = " + numberText(*exponent)}) : std::nullopt;
  }
};

}  // namespace

StudyEntry sweepStudy() {
  return {.kind = SigmaSweep::kKind,
          .command = "S&weep σ",
          .explanation = "Try a range of σ on all cores, to find the best",
          .shortcut = Qt::SHIFT | Qt::Key_F9,
          .make = [](const LoadedProblem& /*loaded*/, const Settings& settings,
                     std::span<const Run> /*runs*/) -> std::unique_ptr<Study> {
            auto sweep = std::make_unique<SigmaSweep>();
            sweep->settings = tunableSettings(settings);
            sweep->preview = sweep->aroundSuggested = true;
            return sweep;
          },
          .keepsParameters = false,
          .plots = [](const Study& study, const StudyContext& context) -> std::vector<Plot> {
            return {sweepPlot(static_cast<const SigmaSweep&>(study), context)};
          },
          .panes = {{"Sweep plot",
                     QString("One run for each σ, of %1 epochs at most. Auto sets σ itself, so Block stands in for it.")
                         .arg(SigmaSweep::kPreviewEpochs),
                     "sweep_zoom"}},
          .hint = "Click a point to solve with its σ.",
          .page = newPage<SweepPage>,
          .saving = savedUnder<SigmaSweep>("sweep")};
}

}  // namespace pdscope
