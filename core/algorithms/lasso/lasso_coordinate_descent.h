#pragma once

#include "core/run/model.h"

namespace pdscope {

/// For a LassoProblem with a stored A: coordinate descent on a working set. For a radius it also finds the λ that
/// leaves that residual, as a root of the Pareto curve, as van den Berg and Friedlander do.
std::unique_ptr<Algorithm> makeLassoCoordinateDescent(const Model& model, const SolverOptions& options,
                                                      Progress& progress);

}  // namespace pdscope
