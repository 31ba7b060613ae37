#pragma once

#include "core/problem/problem.h"

/// What users do to a table before solving it. Each leaves a note, and leaves faulty data for Problem::of to name.
namespace pdscope {

void transposeMatrix(ProblemArrays& problem, Progress& progress);

/// Subtracts the mean from b and from each column of A, which stands for a free intercept. A becomes dense.
void centreColumns(ProblemArrays& problem, Progress& progress);

/// Multiplies each weight by the root mean square of its column. That is the problem with scaled columns, with x still
/// in the user's units.
void scaleColumns(ProblemArrays& problem, Progress& progress);

}  // namespace pdscope
