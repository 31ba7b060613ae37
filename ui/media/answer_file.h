#pragma once

#include "core/problem/problem.h"

/// The answer to any kind of problem, in any format that can hold it.
namespace pdscope {

/// Throws an InputError when the format of the extension does not suit the problem.
void requireAnswerFormat(const std::filesystem::path& path, const Problem& problem);

/// Atomically. `settings` are those of the run.
void writeAnswer(const std::filesystem::path& path, const Problem& problem, const Settings& settings,
                 const Result& result, Progress& progress);

}  // namespace pdscope
