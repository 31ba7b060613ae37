#pragma once

#include "core/arrays/table_options.h"
#include "core/models/regression/forecaster.h"

namespace pdscope {

/// The model's answer for each row of a file, whose columns are matched by name. A row that cannot be predicted gets
/// NaN and a note. Throws an InputError where a column that the model uses is missing.
Array predictRowsOf(const std::filesystem::path& path, const TableOptions& options, const Forecaster& model,
                    std::vector<std::string>& notes, Progress& progress);

}  // namespace pdscope
