#pragma once

#include "core/functions/sparse_penalty.h"
#include "core/lowering/inverse_problem.h"

namespace pdscope {

/// Whether the problem is one of sparse recovery: its prior is the ℓ1 norm of x, or of x's coefficients in a basis.
bool hasSparseForm(const InverseProblem& problem);

/// The form for such a problem, in which g is that norm itself. The fastest algorithms need it.
Model sparseForm(const InverseProblem& problem);

/// Σ wⱼ‖xⱼ‖ of a term without groups, for each copy of the signal, with a ridge and a sign constraint.
std::shared_ptr<const SparsePenalty> sparsePenaltyOf(const InverseProblem& problem, const Term& term, double ridge,
                                                     bool nonnegative);

}  // namespace pdscope
