#include "ui/session/sigma_sweep.h"

#include "ui/plots/colors.h"
#include "ui/text.h"

namespace pdscope {

Settings SigmaSweep::settingsFor(Settings settings) {
  if (settings.solver.method == Method::Auto) settings.solver.method = Method::Block;
  settings.solver.steps = {.factor = settings.solver.steps.factor};  // one τ cannot suit every σ
  return settings;
}

void SigmaSweep::run(const LoadedProblem& loaded, const Settings& settings, std::optional<ExponentRange> range,
                     Progress& progress, const std::function<void(const SigmaSweep&)>& show) {
  const Model model = loaded.model(settings);
  SolverOptions options = settings.solver;
  options.maxEpochs = std::min(options.maxEpochs, kMostEpochs);
  const StepScale scale = StepScale::of(model, options, progress);
  const std::vector<double> around = exponentsAround(scale);
  SigmaSweep state{settings, range.value_or(ExponentRange{around.front(), around.back()}), scale.sigmaAtExponentZero};
  auto& [first, last] = state.range;
  if (first > last) std::swap(first, last);
  last = std::min(last, first + ExponentRange::kWidest);
  std::vector<double> exponents;
  for (int i = 0; first + i <= last; ++i) exponents.push_back(first + i);

  show(state);
  sweep(model, options, exponents, progress, [&](const SweepPoint& point) {
    if (point.report.status == Status::Cancelled) return;
    state.points.insert(std::ranges::upper_bound(state.points, point.exponent, std::greater(), &SweepPoint::exponent),
                        point);
    show(state);
  });
}

Settings SigmaSweep::settingsAt(double exponent) const {
  Settings adopted = settings;
  adopted.solver.steps.sigmaExponent = exponent;
  return adopted;
}

Plot SigmaSweep::plot(double sigma) const {
  const bool byEpochs = goalOf(points) == SweepGoal::Epochs;
  const std::optional<double> best = bestExponent(points);
  const auto limit = static_cast<double>(std::min(settings.solver.maxEpochs, kMostEpochs));
  std::vector<double> sigmas;
  std::vector<double> reached;
  std::vector<double> unfinished;
  std::vector<double> winner;
  for (const auto& [exponent, report] : points) {
    const double score = byEpochs ? static_cast<double>(report.epochs) : report.leastError;
    const bool counts = !byEpochs || isSolved(report.status);
    sigmas.push_back(sigmaOf(exponent));
    reached.push_back(counts ? score : kNaN);
    unfinished.push_back(counts ? kNaN : limit);  // also one that diverged early, which must not look quick
    winner.push_back(exponent == best ? score : kNaN);
  }

  Plot plot;
  plot.title = "σ sweep of " + toQString(labelOf(settings.solver.method));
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
  if (!std::isnan(sigma)) plot.marks.push_back({sigma, "in use", {}});
  return plot;
}

}  // namespace pdscope
