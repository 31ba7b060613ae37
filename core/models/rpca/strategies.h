#pragma once

#include "core/models/rpca/split.h"
#include "core/prox/singular_shrinkage.h"
#include "core/solver/model.h"

namespace pdscope {

/// g(L, S) = ‖L‖* + λ‖S‖₁, with exact SVDs. Any number of runs may share it.
std::shared_ptr<const Prox> splitPenalty(const Split& split);

/// Algorithm 1 from L = M, as in the paper.
std::unique_ptr<Strategy> makePaperSplit(const Model& model, const Split& split, SvdKind svd,
                                         const SolverOptions& options, Progress& progress);

/// Auto: the blocks in turn with full steps, which is the alternating direction method, and a σ that follows the
/// balance of the two residuals.
std::unique_ptr<Strategy> makeAutomaticSplit(const Model& model, const Split& split, SvdKind svd,
                                             const SolverOptions& options, Progress& progress);

}  // namespace pdscope
