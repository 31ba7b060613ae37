#pragma once

#include "core/io/array.h"
#include "core/io/byte_source.h"

namespace pdscope {

/// Reads a text table, and adds each choice that this takes to `notes`.
Array readTable(ByteSource& source, std::string name, std::vector<std::string>& notes, Progress& progress);

/// Writes arrays of equal height side by side.
void writeTable(const std::filesystem::path& path, const std::vector<Array>& arrays, char separator,
                Progress& progress);

}  // namespace pdscope
