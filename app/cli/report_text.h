#pragma once

#include "core/arrays/array.h"
#include "core/problem/formulation.h"
#include "core/solver/solver.h"

namespace pdscope {

/// For people, on standard output.
void printReport(const Report& report, const Capabilities& can, const ModelOptions& options, double intercept = kNaN);

/// Says when steps that the user chose may diverge.
void warnOfSteps(const Solver& solver, const SolverOptions& options);

/// Such as "Epoch 120 · residual 3.10e-04 · 212 non-zeros".
std::string progressText(const Solver& solver, Index unknowns);

/// A line for each row of a dense column, with its name or its number.
void printNamedValues(const Array& column);

}  // namespace pdscope
