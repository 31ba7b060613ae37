#pragma once

#include "core/formats/table/table_block.h"

/// How much one row looks like the names of a table's columns.
namespace pdscope {

/// So many numbers are hardly ever in order by chance.
inline constexpr Index kTellingLength = 8;

struct RowRank {
  /// About the number of columns that it names; 0 for a row that can be no header.
  double rank = 0;
  bool mayBeData = false;   ///< and so is, unless it is the header
  bool givesUnits = false;  ///< in most of its cells
  bool namesAll = false;    ///< no cell is blank or a value
};

/// `cells` stand above the columns of the pattern, and `below` are rows of data, at least one.
RowRank rankRow(const Cells& cells, const RowPattern& pattern, RowSpan below);

/// Whether the numbers among the cells only rise or only fall, as wavelengths and years do.
bool runsOneWay(const Cells& cells);

bool isBareNumber(const Cell& cell);
bool hasFraction(const Cell& cell);

}  // namespace pdscope
