#pragma once

#include "core/arrays/array.h"
#include "core/arrays/table_options.h"

/// Workbooks of Excel (.xlsx) and LibreOffice (.ods). A sheet is read as the table that it shows.
namespace pdscope {

/// By the members of the zip archive.
bool isWorkbook(const std::filesystem::path& path);

/// Fills the dataset from the sheet of that name or, for an empty name, from the first visible one that holds numbers.
void readWorkbook(const std::filesystem::path& path, const std::string& sheet, const TableOptions& options,
                  Dataset& dataset, Progress& progress);

}  // namespace pdscope
