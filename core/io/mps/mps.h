#pragma once

#include "core/io/array.h"

namespace pdscope {

/// By its first lines, for a file whose name does not tell.
bool isMps(std::string_view text);

/// A linear program in fixed or free MPS, as the arrays A, c, row_lower, row_upper, lower, upper, offset, sense,
/// column_names, row_names and, where there are such variables, integer. Errors name the line.
std::vector<Array> readMps(std::string_view text, std::vector<std::string>& notes, Progress& progress);

}  // namespace pdscope
