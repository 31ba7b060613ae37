#include "core/models/models.h"

#include "core/base/error.h"

namespace pdscope {
namespace {

void requireInRange(const Capabilities& capabilities, const ModelOptions& options) {
  constexpr double kMost = 1e150;
  if (!(options.l2 >= 0 && options.l2 <= kMost))
    throw InputError("μ of --l2 must be finite and 0 or more, not {:g}", options.l2);
  if (options.delta && !(*options.delta >= 0 && *options.delta <= kMost))
    throw InputError("δ must be finite and 0 or more, not {:g}", *options.delta);
  if (options.lambda && !(*options.lambda >= 1 / kMost && *options.lambda <= kMost)) {
    throw InputError(
        "λ must be finite and more than 0, not {:g}{}", *options.lambda,
        capabilities.kind == ModelKind::Lasso && *options.lambda == 0 ? "; its limit at 0 is --model bp" : "");
  }
}

void requireSupported(const Problem& problem, const Settings& given, const Capabilities& capabilities) {
  const Settings kept = withinCapabilities(problem, given);
  const auto refuseUnless = [&](bool same, std::string_view what, std::string_view takers) {
    if (!same)
      throw InputError("{} does not apply to this {} problem; it is for {}", what, nameOf(capabilities.kind), takers);
  };
  refuseUnless(kept.model.kind == given.model.kind, "another model", "A and b");
  refuseUnless(kept.model.lambda.has_value() == given.model.lambda.has_value(), "λ", "--model lasso, tv and rpca");
  refuseUnless(kept.model.delta.has_value() == given.model.delta.has_value(), "δ", "--model bpdn");
  refuseUnless(kept.model.svd == given.model.svd, "--svd", "--model rpca");
  refuseUnless(kept.model.nonnegative == given.model.nonnegative, "--nonnegative", "bp, lasso and bpdn on real data");
  refuseUnless(kept.model.l2 == given.model.l2, "--l2", "bp, lasso and bpdn");
  refuseUnless(kept.model.joint == given.model.joint, "--joint", "several right-hand sides");
  refuseUnless(kept.solver.earlyStop == given.solver.earlyStop, "an early stop",
               "bp on real data, without --l2 or --joint");
  refuseUnless(kept.solver.paperStop == given.solver.paperStop, "the paper's stopping rule", "bp and rpca");
}

}  // namespace

Capabilities capabilitiesOf(const Problem& problem, const ModelOptions& options) {
  return problem.arrays.formulation ? problem.arrays.formulation->capabilities()
                                    : inverseCapabilities(problem, options);
}

Settings withinCapabilities(const Problem& problem, Settings settings) {
  ModelOptions& options = settings.model;
  if (options.kind && !isInverse(*options.kind)) options.kind.reset();
  const Capabilities capabilities = capabilitiesOf(problem, options);
  if (!capabilities.switchable) options.kind.reset();
  for (const auto member : {&ModelOptions::lambda, &ModelOptions::delta}) {
    if (!capabilities.parameter || capabilities.parameter->member != member) (options.*member).reset();
  }
  if (!capabilities.svd) options.svd.reset();
  if (!capabilities.l2) options.l2 = 0;
  options.nonnegative &= capabilities.nonnegative;
  options.joint &= capabilities.joint;
  settings.solver.earlyStop &= capabilities.earlyStop;
  settings.solver.paperStop &= capabilities.paperStop;
  return settings;
}

void requireUsable(const Problem& problem, const Settings& settings) {
  const Capabilities capabilities = capabilitiesOf(problem, settings.model);
  requireSupported(problem, settings, capabilities);
  requireInRange(capabilities, settings.model);
}

Model modelOf(const Problem& problem, const Settings& settings) {
  requireUsable(problem, settings);
  if (!problem.arrays.formulation) return inverseModel(problem, settings.model);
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
