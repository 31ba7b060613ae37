#include "core/studies/path.h"

#include "core/base/error.h"
#include "core/solver/solver.h"

namespace pdscope {

void followPath(const Problem& problem, const ModelOptions& options, int count, Progress& progress,
                const std::function<void(PathPoint)>& arrived) {
  const std::optional<Regularization> parameter = capabilitiesOf(problem, options).parameter;
  if (!parameter) throw InputError("this model has no parameter to follow");
  Settings settings{options, {.tolerance = 1e-5, .maxEpochs = 2000}};
  Result last;
  for (int step = 0; step < count; ++step) {
    const double value = parameter->most * std::pow(parameter->least / parameter->most, step / (count - 1.0));
    settings.model.*parameter->member = value;
    last = solve(startingFrom(modelOf(problem, settings), last), settings.solver, progress);
    progress.checkpoint();
    if (!isSolved(last.report.status)) return;
    arrived({value, last.x.sparseView(), last.report.measures});
  }
}

}  // namespace pdscope
