#pragma once

#include "core/models/models.h"
#include "ui/session/loaded_problem.h"

namespace pdscope {

/// The `pdscope` lines that make the problem and repeat a run on it, for a POSIX shell.
QString commandsFor(const ProblemOrigin& origin, const Settings& settings,
                    double usualTolerance = SolverOptions().tolerance);

}  // namespace pdscope
