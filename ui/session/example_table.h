#pragma once

#include "core/loading/problem_source.h"

namespace pdscope {

/// The gallery's table is a file in the user's cache, so that it can be opened, predicted and named in a command like
/// any other.
ProblemSource exampleTable();

/// Throws an InputError where the file cannot be written.
void writeExampleTable();

}  // namespace pdscope
