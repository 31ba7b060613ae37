#pragma once

#include "core/algorithms/rpca/rpca_problem.h"
#include "core/run/model.h"

namespace pdscope {

/// g(L, S) = ‖L‖* + λ‖S‖₁, with exact SVDs. Any number of runs may share it.
SharedProx rpcaPenalty(const RpcaProblem& rpca);

/// Algorithm 1 for LowRankPlusSparse, from L = M as in the paper.
std::unique_ptr<Algorithm> makeRpcaPrimalDual(const Model& model, const SolverOptions& options, Progress& progress);

/// The alternating direction method of multipliers (ADMM) for LowRankPlusSparse, with residual balancing.
std::unique_ptr<Algorithm> makeRpcaAdmm(const Model& model, const SolverOptions& options, Progress& progress);

}  // namespace pdscope
