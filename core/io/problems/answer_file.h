#pragma once

#include "core/io/problems/picture_codec.h"
#include "core/problem/problem.h"

/// The answer to any kind of problem, in any format that can hold it.
namespace pdscope {

/// Throws an InputError when the format of the extension does not suit the problem.
void requireAnswerFormat(const std::filesystem::path& path, const Problem& problem);

/// Atomically. `settings` are those of the run. Returns a note where the file's type of sample matters; or else
/// nothing.
std::string writeAnswer(const std::filesystem::path& path, const Problem& problem, const Settings& settings,
                        const Result& result, const PictureCodec& pictures, Progress& progress);

/// The answer as a signal. The problem must have one, or a real x for one right-hand side.
Signal signalOfAnswer(const Problem& problem, const Settings& settings, const Vector& x);

}  // namespace pdscope
