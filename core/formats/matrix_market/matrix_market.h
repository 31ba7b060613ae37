#pragma once

#include "core/arrays/array.h"

namespace pdscope {

/// Whether the first word of `text` is the banner, in any letter case.
bool isMatrixMarket(std::string_view text);

/// A coordinate file gives a sparse matrix. Adds to `notes` where the file bends its format.
Array readMatrixMarket(std::string_view text, std::string name, std::vector<std::string>& notes, Progress& progress);

void writeMatrixMarket(const std::filesystem::path& path, const Array& array, Progress& progress);

}  // namespace pdscope
