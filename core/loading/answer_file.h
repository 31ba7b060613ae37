#pragma once

#include "core/formats/files.h"
#include "core/loading/picture_codec.h"
#include "core/models/result_arrays.h"
#include "core/problem/problem.h"

/// The answer to any kind of problem, in any format that can hold it.
namespace pdscope {

/// Throws an InputError when the format of the extension does not suit the problem.
void requireAnswerFormat(const std::filesystem::path& path, const Problem& problem);

/// Atomically. `settings` are those of the run. Returns a note where the file's type of sample matters; or else
/// nothing.
std::string writeAnswer(const std::filesystem::path& path, const Problem& problem, const Settings& settings,
                        const Result& result, const PictureCodec& pictures, Progress& progress);

/// The arraysOfResult() that the format of the extension can hold.
inline void writeResult(const std::filesystem::path& path, const Problem& problem, const Result& result,
                        Progress& progress, const ModelOptions& options = {}) {
  writeFile(path, arraysOfResult(capacityOf(path), problem, result, options), progress);
}

}  // namespace pdscope
