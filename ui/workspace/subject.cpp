#include "ui/workspace/subject.h"

#include "ui/workspace/signal_plot.h"
#include "ui/workspace/split_plot.h"

namespace pdscope {
namespace {

bool isNoisy(const Subject* subject) {
  if (subject == nullptr) return false;
  if (const auto* source = std::get_if<SignalSource>(&subject->recipe)) return source->noiseLevel > 0;
  const auto* spec = std::get_if<GeneratorSpec>(&subject->recipe);
  return spec != nullptr && spec->resolved().noise != Noise::None;
}

double toleranceFor(const Subject* subject) {
  return subject != nullptr ? subject->problem.usualTolerance() : SolverOptions().tolerance;
}

}  // namespace

ProblemArrays arraysFrom(const Recipe& recipe, Progress& progress, std::vector<Dataset> known) {
  if (const auto* spec = std::get_if<GeneratorSpec>(&recipe)) return generate(*spec, progress);
  if (const auto* source = std::get_if<SignalSource>(&recipe)) return loadSignal(*source, progress);
  const auto& source = std::get<ProblemSource>(recipe);
  // The core reads no pictures, so it is handed those.
  const std::filesystem::path& path = source.m ? source.m->path : source.file;
  const bool isKnown = std::ranges::find(known, path, &Dataset::path) != known.end();
  if (std::error_code ignored; !isKnown && (is_directory(path, ignored) || isMediaFile(path)))
    known.push_back(readAnyFile(path, progress));
  return readProblem(source, progress, std::move(known));
}

Subject Subject::of(Problem problem, Recipe recipe) {
  if (problem.arrays.formulation) {
    Plot backdrop = splitBackdrop(std::dynamic_pointer_cast<const RobustPca>(problem.arrays.formulation));
    return {std::move(problem), std::move(recipe), nullptr, {}, std::move(backdrop)};
  }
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
  settings.model.lambda.reset();
  if (isNoisy(this) != isNoisy(before)) options.earlyStop = isNoisy(this);
  if (toleranceFor(this) != toleranceFor(before)) {
    // Another kind of problem altogether, where a method for small blocks or the paper's rule may never end.
    settings = {.solver = {.tolerance = toleranceFor(this), .earlyStop = options.earlyStop}};
  }
  if (problem.arrays.formulation) options.earlyStop = false;
  return settings;
}

Samples signalSamples(const Problem& problem, const Vector& x) {
  const Vector signal = problem.signalOf(x);
  return samplesOf({signal.data(), signal.data() + signal.size()});
}

}  // namespace pdscope
