#pragma once

#include "core/problem/problem.h"
#include "core/solver/model.h"

namespace pdscope {

/// Basis pursuit, the lasso and pursuit denoising: the models of a problem that has no formulation of its own.

Capabilities inverseCapabilities(const Problem& problem, const ModelOptions& options);
/// The options are within that offer.
Model inverseModel(const Problem& problem, const ModelOptions& options);

/// Minimise Σ wⱼ|xⱼ| over the minimisers of ‖Ax − b‖.
Model basisPursuit(const Problem& problem, const ModelOptions& options = {});

}  // namespace pdscope
