#include "core/models/basis_pursuit.h"

#include "core/base/error.h"
#include "core/prox/weighted_l1.h"
#include "core/solver/automatic/automatic.h"
#include "core/solver/automatic/early_stop.h"

namespace pdscope {

Model basisPursuit(const Problem& problem, const ModelOptions& options) {
  const auto g = std::make_shared<const WeightedL1>(problem.weights ? *problem.weights : Vector::Ones(problem.cols()),
                                                    options.nonnegative);
  const auto special = [g](const Model& model, const SolverOptions& solver, Progress& progress) {
    if (solver.earlyStop) return makeEarlyStop(model, *g, solver, progress);
    return solver.method == Method::Auto ? makeAutomatic(model, *g, solver, progress) : nullptr;
  };
  Model model{.name = "bp",
              .system = problem.system,
              .g = g,
              .truth = problem.truth,
              .setupSeconds = problem.setupSeconds,
              .specialStrategy = special};
  if (problem.arrays.sampling) {
    // A real signal's few largest coefficients, such as a picture's mean, say nothing of the many that matter.
    model.typicalPull = 12 * problem.system->correlation().cwiseAbs().mean();
    model.toleratesInTheMean = true;
  }
  return model;
}

Model modelOf(const Problem& problem, const Settings& settings) {
  if (problem.arrays.formulation) return problem.arrays.formulation->model(settings);
  if (settings.model.lambda || settings.model.svd)
    throw InputError("basis pursuit has no λ and no SVD; those are for --model rpca");
  return basisPursuit(problem, settings.model);
}

}  // namespace pdscope
