#include "ui/session/loaded_problem.h"

namespace pdscope {
namespace {

const GeneratorSpec* specOf(const LoadedProblem* loaded) {
  return loaded == nullptr ? nullptr : std::get_if<GeneratorSpec>(&loaded->recipe);
}

bool isNoisy(const LoadedProblem* loaded) {
  if (loaded == nullptr) return false;
  if (const auto* source = std::get_if<SignalSource>(&loaded->recipe)) return source->noiseLevel > 0;
  const GeneratorSpec* spec = specOf(loaded);
  return spec != nullptr && spec->resolved().noise != Noise::None && loaded->capabilities({}).earlyStop;
}

// Problems of one family can be solved with the same settings.
std::pair<ModelKind, double> familyOf(const LoadedProblem* loaded) {
  const Capabilities capabilities = loaded != nullptr ? loaded->capabilities({}) : Capabilities();
  return {isInverse(capabilities.kind) ? ModelKind::BasisPursuit : capabilities.kind, capabilities.tolerance};
}

}  // namespace

ProblemArrays arraysFrom(const Recipe& recipe, Progress& progress, std::vector<Dataset> known) {
  if (const auto* spec = std::get_if<GeneratorSpec>(&recipe)) return generate(*spec, progress);
  if (const auto* source = std::get_if<SignalSource>(&recipe)) return loadSignal(*source, progress);
  const auto& source = std::get<ProblemSource>(recipe);
  // The core reads no pictures, so it is handed those.
  for (const auto& location : {std::optional(ArrayLocation{source.file, {}}), source.m, source.b, source.truth}) {
    if (!location || std::ranges::find(known, location->path, &Dataset::path) != known.end()) continue;
    if (std::error_code ignored; is_directory(location->path, ignored) || isMediaFile(location->path))
      known.push_back(readAnyFile(location->path, progress));
  }
  return readProblem(source, progress, std::move(known));
}

LoadedProblem LoadedProblem::of(Problem problem, Recipe recipe) {
  std::shared_ptr<const Presenter> presenter = presenterOf(problem);
  return {std::move(problem), std::move(recipe), std::move(presenter)};
}

Settings LoadedProblem::suited(Settings settings, const LoadedProblem* before) const {
  // Numbers suited the old data only, and noise is what calls for stopping early.
  SolverOptions& options = settings.solver;
  options.steps.sigma.reset();
  options.steps.tau.reset();
  settings.model.lambda.reset();
  settings.model.delta.reset();
  if (isNoisy(this) != isNoisy(before)) options.earlyStop = isNoisy(this);
  // For another family, a method for small blocks or the paper's rule may never end.
  if (familyOf(this) != familyOf(before))
    settings = {.solver = {.tolerance = familyOf(this).second, .earlyStop = options.earlyStop}};
  const GeneratorSpec* spec = specOf(this);
  if (spec == nullptr || specOf(before) == nullptr || spec->kind != specOf(before)->kind) {
    settings.model.kind.reset();
    settings.model.l2 = 0;
    settings.model.joint = spec != nullptr && spec->kind == ProblemKind::SharedSupport;
  }
  return withinCapabilities(problem, settings);
}

}  // namespace pdscope
