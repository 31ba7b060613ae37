#pragma once

#include "core/arrays/table_options.h"
#include "core/formats/table/table_cells.h"

namespace pdscope {

/// Where the numbers of a table are.
struct TableLayout {
  char separator = kSpaces;
  RowSpan body;
  Index width = 0;                       ///< cells in a row, without trailing separators
  Index margin = 0;                      ///< empty columns to the left, which were cut from the rows
  Index labels = 0;                      ///< the first columns, which name the rows whatever they hold
  std::vector<std::string> columnNames;  ///< empty, or one a cell
  std::vector<CellKind> kinds;           ///< of most cells of each column
  bool hasRemarks = false;               ///< a row may have one more cell, which is ignored
  Index headerLine = 0;
  Index lineAbove = 0;  ///< blank rows after this line are within the data

  /// In the file, counted from 1.
  Index placeOf(Index column) const { return margin + column + 1; }
};

/// Tells settings, the header, units, row names and the footer from the numbers, and adds each choice to `notes`.
/// The separator of `layout` must be set. What was found stays in it when this throws.
void findLayout(TableRows& rows, const TableOptions& options, TableLayout& layout, std::vector<std::string>& notes,
                Progress& progress);

}  // namespace pdscope
