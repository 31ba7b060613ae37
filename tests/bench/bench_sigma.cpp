// For each entry of the gallery: the passes with the suggested σ, over those with the best σ.
// An argument limits it to the titles that contain that text.
#include <QCoreApplication>
#include <fmt/format.h>

#include <set>

#include "core/algorithms/methods/method.h"
#include "core/algorithms/step_sizes.h"
#include "core/loading/source_files.h"
#include "core/models/models.h"
#include "core/solver/solver.h"
#include "ui/session/gallery.h"

using namespace pdscope;

namespace {

// A restored signal ends when it stops changing, which a bad σ can bring about early. So it counts as done once its
// error is within a twentieth of the least that any σ gives, or under 1%.
std::vector<double> passesForSignal(const Model& model, SolverOptions options, const std::vector<double>& sigmas) {
  Progress progress;
  options.prove = true;
  options.timeLimit = 4;
  std::vector<std::vector<double>> errors;
  double least = kInfinity;
  for (const double sigma : sigmas) {
    options.steps.sigma = sigma;
    errors.emplace_back();
    solve(model, options, progress, [&](Solver& solver) { errors.back().push_back(solver.report().leastError); });
    least = std::min(least, errors.back().back());
  }
  std::vector<double> passes;
  for (const std::vector<double>& curve : errors) {
    const auto done = std::ranges::find_if(curve, [&](double error) { return error <= std::max(1.05 * least, 0.01); });
    passes.push_back(done == curve.end() ? kInfinity : static_cast<double>(done - curve.begin()));
  }
  return passes;
}

// The first σ is the suggested one. No other is given more epochs than the best so far.
std::vector<double> passesToOptimum(const Model& model, SolverOptions options, const std::vector<double>& sigmas) {
  Progress progress;
  options.timeLimit = 4;
  std::vector<double> passes;
  for (const double sigma : sigmas) {
    options.steps.sigma = sigma;
    const Report report = solve(model, options, progress).report;
    passes.push_back(isSolved(report.status) ? report.passes : kInfinity);
    if (isSolved(report.status)) options.maxEpochs = report.epochs;
  }
  return passes;
}

void measure(const Example& example) {
  Progress progress;
  const LoadedProblem loaded =
      LoadedProblem::of(Problem::of(arraysFrom(example.readyOrigin(), {}, progress), progress));
  const bool isSignal = loaded.problem.arrays.measurement && std::holds_alternative<SignalSource>(example.origin);
  std::set<Method> methods{Method::Pda};
  for (const Settings& run : example.runs) methods.insert(run.solver.method);
  methods.erase(Method::Auto);
  for (const Method method : methods) {
    const Settings settings{example.runs[0].model,
                            {.method = method,
                             .tolerance = std::max(example.runs[0].solver.tolerance, 1e-6),
                             .earlyStop = loaded.isNoisy() || example.runs[0].solver.maxEpochs == 1000}};
    const Model model = loaded.model(settings);
    const double suggested = StepScale::of(model, settings.solver, progress).suggestedSigma;
    std::vector<double> sigmas;
    for (const int power : {0, 1, -1, 2, -2, 3, -3}) sigmas.push_back(suggested * std::pow(4, power));
    const std::vector<double> passes = (isSignal ? passesForSignal : passesToOptimum)(model, settings.solver, sigmas);
    const auto best = std::ranges::min_element(passes);
    fmt::print("{:<36}{:<12}{:>8.0f} passes, and {:>6.0f} at {:<8.2g}times that σ: {:.1f}\n",
               example.title.toStdString(), labelOf(method), passes[0], *best,
               sigmas[best - passes.begin()] / suggested, passes[0] / *best);
  }
}

}  // namespace

int main(int argc, char** argv) try {
  const QCoreApplication application(argc, argv);
  for (const GalleryEntry& entry : gallery()) {
    if (entry.variants[0].title.contains(QCoreApplication::arguments().value(1))) measure(entry.variants[0]);
  }
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
