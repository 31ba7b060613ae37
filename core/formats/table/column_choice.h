#pragma once

#include "core/formats/table/table_layout.h"

namespace pdscope {

/// What --columns and --exclude leave of a table. Columns are counted as the layout's cells.
struct ColumnChoice {
  Indices numbers;                 ///< to be read, in this order; some may turn out to hold text
  Indices labels;                  ///< to be kept as text
  std::vector<std::string> found;  ///< the items that named a column
};

/// An item that names no column is passed over, since it may be meant for another table. So is a list that would leave
/// nothing.
ColumnChoice chooseColumns(const TableLayout& layout, const TableOptions& options);

}  // namespace pdscope
