#pragma once

#include "core/arrays/array.h"

namespace pdscope {

/// Errors do not name the file: readFile adds that.
std::vector<Array> readNpz(const std::filesystem::path& path, Progress& progress);

void writeNpz(const std::filesystem::path& path, const std::vector<Array>& arrays, Progress& progress);

}  // namespace pdscope
