#pragma once

#include "core/functions/sparse_penalty.h"
#include "core/operators/linear_system.h"
#include "core/solver/termination/criterion.h"

namespace pdscope {

/// The lasso, ½‖Ax − b‖² + g(x); or, with a radius, g(x) over ‖Ax − b‖ ≤ radius.
struct LassoProblem {
  std::shared_ptr<const LinearSystem> system;  ///< the user's A and b
  std::shared_ptr<const SparsePenalty> g;
  std::optional<double> radius;
};

/// Checks the optimality conditions on the user's A and b. The slack plays no part.
std::unique_ptr<TerminationCriterion> makeLassoCriterion(LassoProblem fit, const Model& model,
                                                         const SolverOptions& options);

/// Auto for a stored A: coordinate descent on the lasso, and for a radius a search for the λ that leaves that residual.
std::unique_ptr<Algorithm> makeLassoCoordinateDescent(LassoProblem fit, const Model& model,
                                                      const SolverOptions& options, Progress& progress);

}  // namespace pdscope
