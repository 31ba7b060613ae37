#pragma once

#include "core/functions/singular_shrinkage.h"
#include "core/models/rpca/rpca_problem.h"
#include "core/solver/model.h"

namespace pdscope {

/// g(L, S) = ‖L‖* + λ‖S‖₁, with exact SVDs. Any number of runs may share it.
std::shared_ptr<const Prox> rpcaPenalty(const RpcaProblem& rpca);

/// Algorithm 1 from L = M, as in the paper.
std::unique_ptr<Algorithm> makeRpcaPrimalDual(const Model& model, const RpcaProblem& rpca, SvdKind svd,
                                              const SolverOptions& options, Progress& progress);

/// Auto: the blocks in turn with full steps, which is the alternating direction method, and a σ that follows the
/// balance of the two residuals.
std::unique_ptr<Algorithm> makeRpcaAdmm(const Model& model, const RpcaProblem& rpca, SvdKind svd,
                                        const SolverOptions& options, Progress& progress);

}  // namespace pdscope
