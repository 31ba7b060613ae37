#pragma once

#include "core/run/model.h"

namespace pdscope {

/// For an L1Pursuit with noisy data. Runs the paper's iteration until it has found the signal, keeps the epoch with the
/// lowest information criterion, and refits it. It needs neither the truth nor the noise level.
std::unique_ptr<Algorithm> makeEarlyStop(const Model& model, const SolverOptions& options, Progress& progress);

}  // namespace pdscope
