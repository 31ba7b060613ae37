#pragma once

#include "core/io/array.h"
#include "core/io/expect.h"

namespace pdscope {

/// Reads a table from what decodeText gives, and adds each choice that this takes to `notes`.
Array readTable(const std::string& text, std::string name, std::vector<std::string>& notes, Progress& progress,
                Expect expect = Expect::Anything);

/// Writes arrays of equal height side by side.
void writeTable(const std::filesystem::path& path, const std::vector<Array>& arrays, char separator,
                Progress& progress);

}  // namespace pdscope
