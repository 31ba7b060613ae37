#pragma once

#include "core/problem/problem.h"

namespace pdscope {

/// An archive gets x, y, s (where there is one) and, for a smooth signal, `signal`. One array is x alone; a table
/// gets x, and `signal` beside it; or, where A's columns have names, one row under those names.
/// A problem with a formulation gets its answer.
std::vector<Array> arraysOfResult(Capacity capacity, const Problem& problem, const Result& result,
                                  const ModelOptions& options);

/// The answer as a signal. The problem must have one, or a real x for one right-hand side.
Signal signalOfAnswer(const Problem& problem, const Settings& settings, const Vector& x);

}  // namespace pdscope
