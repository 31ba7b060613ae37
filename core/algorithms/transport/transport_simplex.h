#pragma once

#include "core/solver/termination/criterion.h"

namespace pdscope {

/// Auto: the general method until the plan has taken shape, and then the network simplex from its multipliers.
/// The cost and the model must outlive this.
std::unique_ptr<Algorithm> makeTransportSimplex(const Matrix& cost, const Model& model, const SolverOptions& options,
                                                Progress& progress);

}  // namespace pdscope
