#pragma once

#include "core/arrays/array.h"

namespace pdscope {

/// BART's arrays: complex numbers in single precision in NAME.cfl, with their shape in NAME.hdr. Either name will do.
bool isCflName(const std::filesystem::path& path);
Array readCfl(const std::filesystem::path& path, Progress& progress);
/// Each of the two files is replaced atomically, after both have been written.
void writeCfl(const std::filesystem::path& path, const Array& array, Progress& progress);

}  // namespace pdscope
