#pragma once

#include "core/run/model.h"

namespace pdscope {

/// For a BandedSmoothing: its normal equations, solved at once. With a λ this is Whittaker's smoother.
std::unique_ptr<Algorithm> makeBandedCholesky(const Model& model, const SolverOptions& options, Progress& progress);

}  // namespace pdscope
