#pragma once

#include "core/algorithms/structures.h"
#include "core/run/termination/criterion.h"

namespace pdscope {

/// Checks the optimality conditions on the user's A and b. The slack plays no part.
std::unique_ptr<TerminationCriterion> makeLassoCriterion(LassoProblem lasso, const Model& model,
                                                         const SolverOptions& options);

}  // namespace pdscope
