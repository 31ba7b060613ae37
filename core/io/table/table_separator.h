#pragma once

#include "core/io/expect.h"
#include "core/io/table/table_cells.h"

namespace pdscope {

/// The separator that makes the most numbers of the rows. A table of one column gets kSpaces.
/// Throws an InputError when commas could as well be decimal commas.
char chooseSeparator(RowSpan rows, const Progress& progress, Expect expect);

/// In the plural, such as "commas".
std::string_view separatorName(char separator);

}  // namespace pdscope
