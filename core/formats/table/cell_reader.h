#pragma once

#include <map>

#include "core/formats/table/table_layout.h"

/// Turns the cells of a table into numbers, and sees whether they agree on how numbers are written.
namespace pdscope {

/// A cell and its place, counted from 1.
struct Sighting {
  std::string_view text;
  Index line = 0;
  Index column = 0;

  bool isBefore(const Sighting& other) const {
    return line > 0 && (other.line == 0 || std::pair(line, column) < std::pair(other.line, other.column));
  }
  std::string describe() const;
};

/// The cells of one column that are no plain numbers.
struct ColumnTally {
  struct Count {
    Index cells = 0;
    Sighting first;
    void add(Index more, const Sighting& firstOfThem) {
      if (cells == 0) first = firstOfThem;
      cells += more;
    }
  };

  Count words, missing, amounts;
  Index misgrouped = 0;  ///< those of the words that are meant as numbers
  Index complex = 0;
  std::string_view unit;  ///< of the first amount
  bool mixesUnits = false;

  void append(const ColumnTally& later);
  /// The words, and the amounts unless they are most of the column and have one unit.
  Count strays(Index rows) const;
};

struct TableCells {
  Matrix real;
  Matrix imaginary;                      ///< empty where no cell is complex
  std::map<Index, ColumnTally> tallies;  ///< by the column of `real`; a column of plain numbers has none
  char groupMark = 0;                    ///< of thousands, where there is one
};

/// Reads those columns of the body, on all cores. A cell that is no number gives NaN. Throws an InputError for a row
/// of another length, or for decimal marks that can be read in two ways.
TableCells readCells(const TableLayout& layout, const Indices& columns, const TableOptions& options,
                     std::vector<std::string>& notes, Progress& progress);

}  // namespace pdscope
