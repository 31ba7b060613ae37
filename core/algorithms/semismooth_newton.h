#pragma once

#include "core/run/model.h"

namespace pdscope {

inline constexpr std::string_view kSemismoothNewtonName = "semismooth-newton";

/// Whether the model has no smooth term, its g knows its derivative, and a dense copy of it is small enough.
bool suitsSemismoothNewton(const Model& model);
/// The work of a usual run, in the units of Operator::passCost.
double workOfSemismoothNewton(const Model& model);

/// The augmented Lagrangian method, with its subproblems solved by Newton steps on the proximal map, after Li, Sun and
/// Toh, "A highly efficient semismooth Newton augmented Lagrangian method for solving Lasso problems". Each step
/// factors a dense matrix, so the condition of A hardly matters. An epoch is one update of the multipliers.
std::unique_ptr<Algorithm> makeSemismoothNewton(const Model& model, const SolverOptions& options, Progress& progress);

}  // namespace pdscope
