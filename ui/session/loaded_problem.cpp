#include "ui/session/loaded_problem.h"

#include "core/algorithms/methods/method.h"
#include "core/studies/dual_view.h"
#include "core/studies/race.h"

namespace pdscope {
namespace {

const GeneratorSpec* specOf(const LoadedProblem* loaded) {
  return loaded == nullptr ? nullptr : std::get_if<GeneratorSpec>(&loaded->origin);
}

// Problems of one family can be solved with the same settings.
std::pair<ModelKind, double> familyOf(const LoadedProblem* loaded) {
  const Capabilities capabilities = loaded != nullptr ? loaded->capabilities({}) : Capabilities();
  const bool isSparse = isInverse(capabilities.kind) && capabilities.kind != ModelKind::TotalVariation;
  return {isSparse ? ModelKind::BasisPursuit : capabilities.kind, capabilities.tolerance};
}

}  // namespace

LoadedProblem LoadedProblem::of(Problem problem, ProblemOrigin origin) {
  std::shared_ptr<const Presenter> presenter = presenterOf(problem);
  return {std::move(problem), std::move(origin), std::move(presenter)};
}

bool LoadedProblem::hasDualView(const Settings& settings) const {
  return presenter->drawsNonzeros() && DualView::appliesTo(problem, settings.model);
}

std::optional<ProblemSource> LoadedProblem::sourceAsRegression() const {
  const auto* source = std::get_if<ProblemSource>(&origin);
  if (source == nullptr || lacksMatrix || problem.arrays.formulation || !problem.arrays.a.holdsNumbers() ||
      problem.domain.copies() > 1 || problem.domain.extent.width > 1 || problem.h || source->column > 0)
    return std::nullopt;
  return ProblemSource{.file = source->file,
                       .a = source->a,
                       .b = source->b,
                       .response = source->response,
                       .transpose = source->transpose,
                       .model = ModelKind::Regression,
                       .table = source->table};
}

bool LoadedProblem::isNoisy() const {
  if (const auto* source = std::get_if<SignalSource>(&origin)) return source->noiseLevel > 0 && source->basis;
  const GeneratorSpec* spec = specOf(this);
  return spec != nullptr && spec->resolved().noise != Noise::None && capabilities({}).earlyStop;
}

bool LoadedProblem::showsOneTile() const {
  return problem.arrays.measurement && problem.arrays.measurement->typicalTile();
}

bool LoadedProblem::isUsersData() const {
  const auto* source = std::get_if<SignalSource>(&origin);
  return source != nullptr ? !source->example : specOf(this) == nullptr;
}

bool LoadedProblem::isSameKindAs(const LoadedProblem& other) const {
  const auto* signal = std::get_if<SignalSource>(&origin);
  if (const auto* others = std::get_if<SignalSource>(&other.origin); signal != nullptr && others != nullptr)
    return signal->signal == others->signal && signal->example == others->example && signal->basis == others->basis &&
           signal->isBlurred() == others->isBlurred() && signal->isScan() == others->isScan() &&
           signal->pattern.has_value() == others->pattern.has_value();
  return specOf(this) != nullptr && specOf(&other) != nullptr && specOf(this)->kind == specOf(&other)->kind;
}

Settings LoadedProblem::withSuitableMethod(Settings suited) const {
  if (methodEntry(suited.solver.method).isRival() && !objectionTo(problem, suited).empty()) {
    suited.solver.method = Method::Auto;
    suited.solver.steps = {};
  }
  return suited;
}

Settings LoadedProblem::adapted(Settings settings, const LoadedProblem* before) const {
  // Steps and weights given as numbers fit the old data only.
  SolverOptions& options = settings.solver;
  options.steps.sigma.reset();
  options.steps.tau.reset();
  settings.model.lambda.reset();
  settings.model.delta.reset();
  settings.model.alpha.reset();
  const GeneratorSpec* spec = specOf(this);
  const bool sameFamily = familyOf(this) == familyOf(before);
  // For another family, a method for small blocks or the paper's rule may never end.
  if (!sameFamily) settings = {.solver = {.tolerance = familyOf(this).second}};
  // Noise calls for an early stop. A preset runs on past it, to show the error rise as in the paper's figures.
  if (!sameFamily || isNoisy() != (before != nullptr && before->isNoisy())) {
    options.earlyStop = isNoisy();
    options.runOnEpochs = isNoisy() && spec != nullptr ? kRunOnEpochs : 0;
  }
  if (before == nullptr || !isSameKindAs(*before)) {
    if (settings.model.prior) options.tolerance = familyOf(this).second;
    settings.model.kind.reset();
    settings.model.prior.reset();
    settings.model.l2 = 0;
    settings.model.joint = spec != nullptr && spec->kind == ProblemKind::SharedSupport;
  }
  const auto isNonnegative = [](const GeneratorSpec* of) { return of != nullptr && of->nonnegative; };
  if (isNonnegative(spec) != isNonnegative(specOf(before))) settings.model.nonnegative = isNonnegative(spec);
  return withSuitableMethod(withinCapabilities(problem, settings));
}

}  // namespace pdscope
