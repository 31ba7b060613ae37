#pragma once

#include "core/problem/problem.h"

/// The inverse models: from a problem's data and the user's options to an InverseProblem.
namespace pdscope {

/// Throws an InputError where the prior does not suit the data. The weight of the prior, and δ, are as the options have
/// them, or else as suggested.
InverseProblem inverseProblemOf(const Problem& problem, const ModelOptions& options);

Capabilities inverseCapabilities(const Problem& problem, const ModelOptions& options);

Model inverseModel(const Problem& problem, const Settings& settings);

/// Whether a run may change the samples of a signal that were known.
bool treatsAsNoisy(const Problem& problem, const Settings& settings);

/// Minimise Σ wⱼ|xⱼ| over the minimisers of ‖Ax − b‖.
Model basisPursuit(const Problem& problem, ModelOptions options = {});

/// The user's x from a result's, which holds coefficients where the prior is a basis.
Vector unknownsOf(const Problem& problem, const ModelOptions& options, Vector x);

}  // namespace pdscope
