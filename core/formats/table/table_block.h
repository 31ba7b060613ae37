#pragma once

#include "core/formats/table/table_cells.h"

/// Tells the rows of data from the settings above them and the footer below, by what most rows look like.
namespace pdscope {

/// What the rows of data have in common.
class RowPattern {
 public:
  /// Throws an InputError when no row holds a number. `missing` lists the user's marks for a missing value.
  RowPattern(RowSpan rows, char separator, std::vector<std::string> missing, const Progress& progress);

  char separator() const { return separator_; }
  /// The cells in a row, with those that trailing separators make.
  std::size_t size() const { return kinds_.size(); }
  /// Without those, and at least 1.
  Index width() const { return width_; }
  /// The user's marks for a missing value are Blank too.
  CellKind kindOf(const Cell& cell) const;
  CellKind kindAt(std::size_t column) const { return column < size() ? kinds_[column] : CellKind::Blank; }

  /// Whether each cell is blank or of its column's kind. A column of words takes anything.
  bool fits(const Cells& cells) const;
  /// The numbers in a row, and the amounts and dates that stand in columns of their kind.
  Index valuesIn(const Cells& cells) const;
  /// The first row that fits and has a value, at or after `from`; or the end.
  std::size_t firstFit(RowSpan rows, std::size_t from, const Progress& progress) const;
  /// A name and a value, such as "Gain,20", where data has no names.
  bool isSetting(const Cells& cells) const;

  /// The row of a header that has rows like data above it, which are then settings or a smaller table; otherwise 0.
  std::size_t innerHeader(RowSpan rows) const;
  /// The lines that are called a total, and are that of the rows above.
  Indices subtotals(RowSpan rows) const;
  /// The number of rows before the footer.
  std::size_t endOfData(RowSpan rows) const;

 private:
  bool isTyped(std::size_t column) const {
    return kindAt(column) != CellKind::Blank && kindAt(column) != CellKind::Word;
  }
  bool isHeading(const Cells& cells) const;
  bool startsFooter(RowSpan rows, std::size_t row) const;

  char separator_;
  std::vector<std::string> missing_;
  std::vector<CellKind> kinds_;
  Index width_ = 1;
};

/// Or a comment.
bool followsBlankLine(RowSpan rows, std::size_t row);

}  // namespace pdscope
