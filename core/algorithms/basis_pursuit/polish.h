#pragma once

#include "core/algorithms/common/l1_system.h"

namespace pdscope {

/// The quick finish, for an optimum with clearly fewer non-zeros than A has rows. It guesses in batches, a pass over A
/// for each, and may fail:
///  1. Fit b on the largest entries of x, and add the columns most correlated with what is left, until nothing is.
///  2. Project y on A_Sᵀy = −w·sign(x_S), and push it back inside each bound |Aⱼᵀy| ≤ wⱼ that it breaks, in turn.
///  3. Where that crawls, and if `mayProject`, project y on all the bounds at once. That is dear, and would meet the
///  same
///     x again, so `mayProject` is then cleared.
std::optional<Candidate> polish(const L1System& problem, const Vector& x, const Vector& y, bool& mayProject);

/// Roughly the work of one attempt from this x; infinite when there is no hope.
double costOfPolish(const LinearSystem& system, const Vector& x);

}  // namespace pdscope
