#include "core/models/models.h"

#include "core/base/error.h"

namespace pdscope {
namespace {

// In the order of parametersOf().
const std::vector<Parameter::Value>& defaultValues() {
  static const auto kValues = [] {
    Settings defaults;
    std::vector<Parameter::Value> values;
    for (const Parameter& parameter : parametersOf(defaults)) values.push_back(parameter.get());
    return values;
  }();
  return kValues;
}

}  // namespace

Capabilities capabilitiesOf(const Problem& problem, const ModelOptions& options) {
  return problem.arrays.formulation ? problem.arrays.formulation->capabilities()
                                    : inverseCapabilities(problem, options);
}

Settings withinCapabilities(const Problem& problem, Settings settings) {
  if (settings.model.kind && !isInverse(*settings.model.kind)) settings.model.kind.reset();
  for (std::size_t i = 0;
       const Parameter& parameter : parametersOf(settings, capabilitiesOf(problem, settings.model))) {
    if (!parameter.applies) parameter.set(defaultValues()[i]);
    ++i;
  }
  return settings;
}

void requireUsable(const Problem& problem, const Settings& settings) {
  Settings given = settings;
  ModelOptions inverse = settings.model;
  if (inverse.kind && !isInverse(*inverse.kind)) inverse.kind.reset();
  const Capabilities can = capabilitiesOf(problem, inverse);
  if (can.kind == ModelKind::Lasso && given.model.lambda == 0)
    throw InputError("λ must be more than 0; its limit at 0 is --model bp");
  for (std::size_t i = 0; const Parameter& parameter : parametersOf(given, can)) {
    const bool applies = parameter.applies && (parameter.key != "model" || inverse.kind == settings.model.kind);
    if (const Parameter::Value& unset = defaultValues()[i++]; !applies && parameter.get() != unset)
      throw InputError("{} does not apply to this {} problem; it is for {}", parameter.flagName(), nameOf(can.kind),
                       parameter.isFor);
    parameter.validate();
  }
}

Model modelOf(const Problem& problem, const Settings& settings) {
  requireUsable(problem, settings);
  if (!problem.arrays.formulation) return inverseModel(problem, settings);
  Model model = problem.arrays.formulation->model(settings);
  model.name = nameOf(problem.arrays.formulation->capabilities().kind);
  return model;
}

Model startingFrom(Model model, const Result& earlier) {
  if (earlier.x.size() != model.unknowns() || earlier.slack.size() != model.blocks.slack ||
      earlier.y.size() != model.system->rows())
    return model;
  const auto start = std::make_shared<Start>(Start{Vector(model.system->cols()), earlier.y});
  start->x << earlier.x, earlier.slack;
  if (start->x.allFinite() && start->y.allFinite()) model.start = [start] { return *start; };
  return model;
}

}  // namespace pdscope
