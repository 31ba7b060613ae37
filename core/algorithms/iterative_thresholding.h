#pragma once

#include "core/run/model.h"

namespace pdscope {

inline constexpr std::string_view kThresholdingName = "iterative-thresholding";

/// For a Restoration: a gradient step on the misfit and then the prior's denoiser, with momentum, under a threshold
/// that falls to λ. After Guleryuz, "Nonlinear approximation based image recovery using adaptive sparse reconstructions
/// and iterated denoising". It spares large coefficients, as a reweighted ℓ1 norm would, so it ends on no optimum.
std::unique_ptr<Algorithm> makeIterativeThresholding(const Model& model, const SolverOptions& options,
                                                     Progress& progress);

}  // namespace pdscope
