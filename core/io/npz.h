#pragma once

#include "core/io/array.h"

namespace pdscope {

/// Our archives carry this and their version as the zip comment, which NumPy ignores.
inline constexpr std::string_view kArchiveMark = "pdscope archive ";
inline constexpr int kArchiveVersion = 1;

/// Errors do not name the file: readFile adds that.
std::vector<Array> readNpz(const std::filesystem::path& path, Progress& progress);

void writeNpz(const std::filesystem::path& path, const std::vector<Array>& arrays, Progress& progress);

}  // namespace pdscope
