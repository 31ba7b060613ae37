#pragma once

#include "core/loading/problem_source.h"
#include "core/problem/problem.h"

namespace pdscope {

/// The `pdscope` lines that make the problem and repeat a run on it, for a POSIX shell.
std::string commandsFor(ProblemOrigin origin, Settings settings, const Capabilities& can = {});

}  // namespace pdscope
