#include "ui/figures/sweep_plot.h"

#include "ui/figures/presenter.h"
#include "ui/plots/colors.h"
#include "ui/text.h"

namespace pdscope {

Plot sweepPlot(const SigmaSweep& sweep, double sigma) {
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
  if (!std::isnan(sigma)) plot.marks.push_back({sigma, "in use", {}, "The σ of the selected run.", true});
  return plot;
}

}  // namespace pdscope
