#pragma once

#include "core/arrays/array.h"

namespace pdscope {

/// By its first lines, for a file whose name does not tell.
bool isMps(std::string_view text);

/// A linear program in fixed or free MPS, as the arrays A, c, row_lower, row_upper, lower, upper, offset, sense,
/// column_names, row_names and, where there are such variables, integer. Errors name the line.
///
/// CoinUtils reads a million entries in 0.3 s, where this takes 0.55 s. But it opens the file itself, so it would
/// bypass the size limits, the decoding of text and cancelling; and it reports none of its choices as notes.
std::vector<Array> readMps(std::string_view text, std::vector<std::string>& notes, Progress& progress);

}  // namespace pdscope
