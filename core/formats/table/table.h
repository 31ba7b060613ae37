#pragma once

#include "core/arrays/array.h"
#include "core/arrays/table_options.h"

namespace pdscope {

/// Reads a table from what decodeText gives. The dataset gets its one array, and a note for each choice that was made.
/// A separator of 0 is told from the text.
void readTable(const std::string& text, std::string name, char separator, const TableOptions& options, Dataset& dataset,
               Progress& progress);

/// Throws an InputError for an item of --columns or --exclude that none of the files has. Returns a note when there
/// are options and no table.
std::optional<std::string> checkOptionsApplied(const TableOptions& options, std::span<const Dataset> datasets);

/// Writes arrays of equal height side by side.
void writeTable(const std::filesystem::path& path, const std::vector<Array>& arrays, char separator,
                Progress& progress);

}  // namespace pdscope
