#pragma once

#include "core/lowering/inverse_problem.h"

namespace pdscope {

/// Whether the prior's quick denoiser can stand in for it, where no proof is wanted.
bool hasThresholdingForm(const InverseProblem& problem);
/// A and b as they are, with no slack: the prior's many coefficients are never stored. Only Auto can run it.
Model thresholdingForm(const InverseProblem& problem);

}  // namespace pdscope
