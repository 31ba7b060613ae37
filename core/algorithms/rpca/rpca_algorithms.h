#pragma once

#include "core/models/rpca/rpca_problem.h"
#include "core/solver/model.h"

namespace pdscope {

/// g(L, S) = ‖L‖* + λ‖S‖₁, with exact SVDs. Any number of runs may share it.
std::shared_ptr<const Prox> rpcaPenalty(const RpcaProblem& rpca);

/// Algorithm 1 for LowRankPlusSparse, from L = M as in the paper.
std::unique_ptr<Algorithm> makeRpcaPrimalDual(const Model& model, const SolverOptions& options, Progress& progress);

/// The alternating direction method of multipliers (ADMM) for LowRankPlusSparse, with residual balancing.
std::unique_ptr<Algorithm> makeRpcaAdmm(const Model& model, const SolverOptions& options, Progress& progress);

}  // namespace pdscope
