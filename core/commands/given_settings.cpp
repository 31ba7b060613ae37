#include "core/commands/given_settings.h"

#include "core/algorithms/catalog.h"

namespace pdscope {

void completeSettings(Settings& settings, const GivenFlags& given) {
  SolverOptions& options = settings.solver;
  if (options.algorithm && !given.contains("--method")) {
    const Method method = methodOfAlgorithm(*options.algorithm);
    if (method != Method::Block || options.method != Method::Coordinate) options.method = method;
  }
  if (const ModelOptions& model = settings.model; model.kind == ModelKind::TotalVariation && model.prior &&
                                                  model.prior != kAutoPrior &&
                                                  priorNamed(*model.prior).family != PriorFamily::Edges)
    throw InputError("--model tv has the prior tv; for {0}, use --model lasso --prior {0}", *model.prior);
  if (given.contains("--folds")) settings.model.dealsGroups = true;
  // Whoever gives the run a time does not mean the default count of epochs to end it sooner.
  if (given.contains("--time-limit") && std::isfinite(options.timeLimit) && !given.contains("--max-epochs") &&
      options.maxEpochs == SolverOptions().maxEpochs)
    options.maxEpochs = 1'000'000'000;
  options.validate();
}

Settings settingsFor(const Problem& problem, const Settings& settings, const GivenFlags& given,
                     std::vector<std::string>& notes) {
  Settings suited = settings;
  // These have told how to read the files, and are now the problem's own.
  if (suited.model.kind && !isInverse(*suited.model.kind)) suited.model.kind.reset();
  requireUsable(problem, suited);
  const Capabilities can = capabilitiesOf(problem, suited.model);
  if (!given.contains("--tol")) suited.solver.tolerance = can.tolerance;
  constexpr Index kLargeImage = 10'000;
  const auto isGiven = [&given](const char* flag) { return given.contains(flag); };
  if (can.maySettle && can.autoTakesSigma && problem.cols() >= kLargeImage &&
      std::ranges::none_of(std::array{"--settle", "--tol", "--max-epochs", "--time-limit"}, isGiven))
    notes.emplace_back(
        "Proving the optimum of so large an image can take very long. With --settle, the run ends once the picture no "
        "longer changes.");
  std::ranges::move(warningsOnIdle(parametersOf(suited, can), given), std::back_inserter(notes));
  return suited;
}

}  // namespace pdscope
