#pragma once

#include "core/lowering/inverse_problem.h"
#include "core/settings/settings.h"

namespace pdscope {

/// The λ, or the δ of bpdn, that the data suggests, and the range that is worth exploring. `lambdaOfLasso` is one that
/// was chosen on held-out samples, or NaN. The problem's prior must have the weight 1.
std::optional<Regularization> regularizationOf(const InverseProblem& problem, double lambdaOfLasso);

/// The default δ of a loss that has a threshold.
double suggestedThreshold(const InverseProblem& problem);

}  // namespace pdscope
