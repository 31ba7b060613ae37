#pragma once

#include "core/models/problem.h"
#include "core/solver/model.h"

namespace pdscope {

/// Minimise Σ wⱼ|xⱼ| over the minimisers of ‖Ax − b‖.
Model basisPursuit(const Problem& problem, const ModelOptions& options = {});

/// The problem's own model, where it has a formulation, and otherwise basis pursuit.
Model modelOf(const Problem& problem, const Settings& settings);

}  // namespace pdscope
