#include "ui/workspace/subject.h"

#include "ui/workspace/signal_plot.h"

namespace pdscope {
namespace {

bool isNoisy(const Subject* subject) {
  if (subject == nullptr) return false;
  if (const auto* source = std::get_if<SignalSource>(&subject->recipe)) return source->noiseLevel > 0;
  const auto* spec = std::get_if<GeneratorSpec>(&subject->recipe);
  return spec != nullptr && spec->resolved().noise != Noise::None;
}

double toleranceFor(const Subject* subject) {
  return subject != nullptr && subject->problem.arrays.sampling ? kSignalTolerance : SolverOptions().tolerance;
}

}  // namespace

ProblemArrays arraysFrom(const Recipe& recipe, Progress& progress, std::vector<Dataset> known) {
  if (const auto* spec = std::get_if<GeneratorSpec>(&recipe)) return generate(*spec, progress);
  if (const auto* source = std::get_if<SignalSource>(&recipe)) return loadSignal(*source, progress);
  return readProblem(std::get<ProblemSource>(recipe), progress, std::move(known));
}

Subject Subject::of(Problem problem, Recipe recipe) {
  Samples trueSignal = problem.truth ? signalSamples(problem, *problem.truth) : nullptr;
  Indices support = problem.truth && !problem.arrays.sampling ? supportOf(*problem.truth) : Indices();
  Plot backdrop = problem.arrays.sampling ? signalBackdrop(problem.arrays.sampling) : Plot();
  return {std::move(problem), std::move(recipe), std::move(trueSignal), std::move(support), std::move(backdrop)};
}

Settings Subject::suited(Settings settings, const Subject* before) const {
  // A σ or τ given as a number suited the old data only, and noise is what calls for stopping early.
  SolverOptions& options = settings.solver;
  options.steps.sigma.reset();
  options.steps.tau.reset();
  if (isNoisy(this) != isNoisy(before)) options.earlyStop = isNoisy(this);
  if (toleranceFor(this) != toleranceFor(before)) {
    // Another kind of problem altogether, where a method for small blocks or the paper's rule may never end.
    settings = {.solver = {.tolerance = toleranceFor(this), .earlyStop = options.earlyStop}};
  }
  return settings;
}

Samples signalSamples(const Problem& problem, const Vector& x) {
  const Vector signal = problem.signalOf(x);
  return samplesOf({signal.data(), signal.data() + signal.size()});
}

}  // namespace pdscope
