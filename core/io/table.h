#pragma once

#include "core/io/array.h"

namespace pdscope {

/// Reads a table from what decodeText gives, and adds each choice that this takes to `notes`.
Array readTable(const std::string& text, std::string name, std::vector<std::string>& notes, Progress& progress);

/// Writes arrays of equal height side by side.
void writeTable(const std::filesystem::path& path, const std::vector<Array>& arrays, char separator,
                Progress& progress);

}  // namespace pdscope
