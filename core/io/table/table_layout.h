#pragma once

#include "core/io/expect.h"
#include "core/io/table/table_cells.h"

namespace pdscope {

/// Where the numbers of a table are.
struct TableLayout {
  char separator = kSpaces;
  RowSpan body;
  Index width = 0;        ///< cells in a row, with its name but without trailing separators
  Index firstColumn = 0;  ///< 1 when rows have names
  std::vector<std::string> columnNames;
  std::string rowHeading;
};

/// Tells titles, the header and row names from the numbers, and adds each choice to `notes`.
TableLayout findLayout(const TableRows& rows, std::vector<std::string>& notes, Progress& progress, Expect expect);

}  // namespace pdscope
