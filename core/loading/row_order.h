#pragma once

#include "core/loading/table_columns.h"

namespace pdscope {

/// Whether the column holds dates or times; or numbers under a heading such as "year".
bool holdsTimes(const TableColumn& column);

/// Whether such a column only rises or only falls. Rows may share a time, or lack one.
bool isInTimeOrder(const TableColumns& columns, const TableColumn& column);

}  // namespace pdscope
