#pragma once

#include "core/problem/problem.h"
#include "core/solver/model.h"

namespace pdscope {

/// Solves each right-hand side as a run of its own, with its own σ and its own check. `modelOfRhs` is given that
/// side's system. The model of the whole, which must outlive this, serves only to measure the sides together.
std::unique_ptr<Algorithm> makeRhsByRhs(const Problem& problem,
                                        std::function<Model(const std::shared_ptr<const LinearSystem>&)> modelOfRhs,
                                        const Model& whole, const SolverOptions& options, Progress& progress);

/// Auto for basis pursuit with groups or a ridge: the general method, on the whitened system once it has cost as much
/// as whitening would. All sides share the one whitening.
std::unique_ptr<Algorithm> makeWhitenedPdhg(const Problem& problem, const Model& model, const SolverOptions& options,
                                            Progress& progress);

}  // namespace pdscope
