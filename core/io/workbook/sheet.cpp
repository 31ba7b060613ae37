#include "core/io/workbook/sheet.h"

#include "core/base/error.h"
#include "core/base/memory.h"
#include "core/io/table/table_cells.h"

namespace pdscope {

void Sheet::put(Index row, Index column, std::string_view cell) {
  constexpr Index kMostRows = 1 << 24;
  constexpr Index kMostColumns = 1 << 14;
  if (cell.empty()) return;
  if (row >= kMostRows || column >= kMostColumns)
    throw InputError("the workbook is damaged: it has a cell in row {}, column {}", row + 1, column + 1);
  if (lines_.empty() || row > lines_.back().row) lines_.push_back({row, cells_.size()});
  Line& line = lines_.back();
  if (row < line.row || column < line.width)
    throw InputError("the workbook is damaged: its cells are out of order in row {}", row + 1);
  cells_.append(column - std::max<Index>(line.width - 1, 0), '\t');
  // In quotation marks, a word is neither a comment nor cut in two.
  const bool isPlain =
      cell.find_first_of("\"\t\n\r") == std::string_view::npos &&
      (std::string_view("#%/ ").find(cell[0]) == std::string_view::npos || startsWithSpreadsheetError(cell));
  std::string spelled = isPlain ? std::string(cell) : inQuotes(cell);
  std::ranges::replace_if(
      spelled, [](unsigned char character) { return character < ' '; }, ' ');
  cells_ += spelled;
  line.width = column + 1;
  width_ = std::max(width_, line.width);
  const double bytes = static_cast<double>(cells_.size()) +
                       static_cast<double>(lines_.size()) * static_cast<double>(width_ + 3 * sizeof(Index));
  if (bytes < 2 * checkedBytes_) return;
  requireMemory(8 * bytes, "the sheet");
  checkedBytes_ = bytes;
}

std::string Sheet::text() const {
  std::string text;
  for (std::size_t i = 0; i < lines_.size(); ++i) {
    const Line& line = lines_[i];
    text.append(line.row - (i > 0 ? lines_[i - 1].row : 0), '\n');
    text.append(cells_, line.start, (i + 1 < lines_.size() ? lines_[i + 1].start : cells_.size()) - line.start);
    text.append(width_ - line.width, '\t');
  }
  return text;
}

void appendToCell(std::string& cell, std::string_view piece) {
  constexpr std::size_t kLongestCell = 1 << 17;
  if (cell.size() + piece.size() > kLongestCell)
    throw InputError("the workbook is damaged: a cell has over {} bytes", kLongestCell);
  cell += piece;
}

}  // namespace pdscope
