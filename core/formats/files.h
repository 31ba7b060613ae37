#pragma once

#include "core/arrays/array.h"
#include "core/arrays/table_options.h"
#include "core/base/array_location.h"

/// The one way in and the one way out. Failures are InputErrors that name the file, the place and the cause.
namespace pdscope {

/// The format is told from the content, and failing that from the extension. A workbook's path may end in :SHEET.
Dataset readFile(const std::filesystem::path& path, Progress& progress, const TableOptions& options = {});

/// The file of such a path, and the sheet; for any other path, itself and no name.
ArrayLocation sheetOf(const std::filesystem::path& path);

/// By extension. Throws an InputError that lists the known ones.
Capacity capacityOf(const std::filesystem::path& path);

/// Writes atomically and at full precision, in the format of the extension. A table has a header row unless it is
/// one array without column names; a one-column array among several is headed by its name.
void writeFile(const std::filesystem::path& path, const std::vector<Array>& arrays, Progress& progress);

/// Writes an archive as .npz does, whatever the extension.
void writeArchive(const std::filesystem::path& path, const std::vector<Array>& arrays, Progress& progress);

}  // namespace pdscope
