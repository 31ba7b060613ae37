#pragma once

#include <optional>

#include "core/arrays/array.h"

/// MATLAB's files. In reading, errors do not name the file: readFile adds that.
namespace pdscope {

enum class MatVersion { V4, V5, V73 };

inline constexpr std::size_t kMatHeaderSize = 128;

/// MATLAB keeps a variable of 2 GiB or more only in v7.3. This leaves room for its name and sizes.
inline constexpr double kMostMat5Bytes = 2'147'480'000;

/// From the first kMatHeaderSize bytes of a file. Nothing when it is not MATLAB's.
std::optional<MatVersion> matVersionOf(std::string_view start);

Dataset readMat(const std::filesystem::path& path, MatVersion version, Progress& progress);

/// Writes v5, or v7.3 when an array takes more than `mostV5Bytes`.
void writeMat(const std::filesystem::path& path, const std::vector<Array>& arrays, Progress& progress,
              double mostV5Bytes = kMostMat5Bytes);

}  // namespace pdscope
