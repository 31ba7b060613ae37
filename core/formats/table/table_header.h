#pragma once

#include "core/formats/table/table_block.h"

namespace pdscope {

/// Places among the rows. Those between the header and the data, such as units, belong to the header.
struct TableTop {
  std::optional<std::size_t> header;  ///< it may yet turn out to be a title, by its length
  std::size_t data = 0;
};

/// Ranks the rows from `start`, the first that looks like data, up to a title or a setting. The highest is the header,
/// and the nearest among equals. With `isCutAbove`, the user has said where the table starts.
TableTop findTop(RowSpan rows, std::size_t start, const RowPattern& pattern, bool isCutAbove, const Progress& progress);

}  // namespace pdscope
