#pragma once

#include "core/functions/weighted_l1.h"
#include "core/solver/model.h"

namespace pdscope {

/// For noisy data. Runs the paper's iteration, keeps the epoch with the lowest information criterion, and refits it.
/// It needs neither the truth nor the noise level. The model, whose g this is, must outlive it.
std::unique_ptr<Algorithm> makeEarlyStop(const Model& model, const WeightedL1& g, const SolverOptions& options,
                                         Progress& progress);

}  // namespace pdscope
