#pragma once

#include "core/run/model.h"

namespace pdscope {

/// Solves each right-hand side as a run of its own, with its own σ, epoch limit and termination test. An entry of x is
/// `unit` numbers. The model of the whole, which must outlive this, serves only to measure them together.
std::unique_ptr<Algorithm> makeRhsByRhs(Index rhsCount, Index unit, std::function<Model(Index rhs)> modelOfRhs,
                                        const Model& whole, const SolverOptions& options, Progress& progress);

}  // namespace pdscope
