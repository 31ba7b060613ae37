#pragma once

#include "core/formats/table/table_cells.h"

namespace pdscope {

/// The separator that makes the most numbers of the rows. A table of one column gets kSpaces.
/// Throws an InputError when commas could as well be decimal commas, unless the rows are known to be `pairs`.
char chooseSeparator(RowSpan rows, const Progress& progress, bool pairs);

/// In the plural, such as "commas".
std::string_view separatorName(char separator);

}  // namespace pdscope
