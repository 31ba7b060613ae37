#include "core/formats/workbook/sheet.h"

#include "core/base/error.h"
#include "core/base/memory.h"
#include "core/base/text.h"
#include "core/formats/table/table_cells.h"

namespace pdscope {
namespace {

std::string spellingOf(const SheetCell& cell) {
  if (cell.type == SheetCell::Type::Error || cell.result == SheetCell::Result::Absent) return "#N/A";
  if (cell.type == SheetCell::Type::Number) return kTypedNumberMark + cell.text;
  std::string text;
  for (const char character : cell.text) {
    const bool isControl = static_cast<unsigned char>(character) < ' ';
    if (!isControl || !text.ends_with(' ')) text += isControl ? ' ' : character;
  }
  // In quotation marks, a word is neither a comment nor cut in two.
  const bool isPlain =
      text.find('"') == std::string::npos && (text.find_first_of("#%/ ") != 0 || startsWithSpreadsheetError(text));
  return isPlain ? text : inQuotes(text);
}

}  // namespace

// Excel writes 18.1 as 18.100000000000001.
SheetCell SheetCell::ofNumber(double value) { return {fmt::format("{}", value), Type::Number}; }

SheetCell SheetCell::ofDuration(double seconds) {
  const Index ticks = std::llround(std::abs(seconds) * 1000);
  std::string clock = fmt::format("{}{:02}:{:02}:{:02}", seconds < 0 && ticks > 0 ? "-" : "", ticks / 3'600'000,
                                  ticks / 60'000 % 60, ticks / 1000 % 60);
  if (ticks % 1000 != 0) clock += fmt::format(".{:03}", ticks % 1000);
  return {clock};
}

void Sheet::tally(Place place, const SheetCell& cell) {
  if (cell.type == SheetCell::Type::Error && errors_++ == 0)
    firstError_ = fmt::format("{} in line {}, column {}", excerpt(cell.text), place.line, place.column);
  if (cell.result == SheetCell::Result::Absent) withoutResult_.push_back(place);
  if (cell.result == SheetCell::Result::Zero) atZero_.push_back(place);
  if (cell.result == SheetCell::Result::Other) calculatedColumns_.insert(place.column);
  if (holdsData()) return;
  const CellKind kind = Cell{cell.text}.kind();
  numbers_ += kind == CellKind::Number || kind == CellKind::Amount || cell.result == SheetCell::Result::Absent ? 1 : 0;
}

std::string Sheet::noteOnErrors() const {
  if (errors_ == 0) return {};
  return fmt::format("Cells with an error were read as missing: {}, the first {}.", errors_, firstError_);
}

std::vector<Sheet::Place> Sheet::formulasAtZero() const {
  std::vector<Place> places = atZero_;
  std::erase_if(places, [&](const Place& place) { return calculatedColumns_.contains(place.column); });
  return places;
}

void Sheet::put(Index row, Index column, const SheetCell& cell) {
  constexpr Index kMostRows = 1 << 24;
  constexpr Index kMostColumns = 1 << 14;
  const std::string spelled = spellingOf(cell);
  if (spelled.empty()) return;
  if (row >= kMostRows || column >= kMostColumns)
    throw InputError("the workbook is damaged: it has a cell in row {}, column {}", row + 1, column + 1);
  if (lines_.empty() || row > lines_.back().row) lines_.push_back({row, cells_.size()});
  Line& line = lines_.back();
  if (row < line.row || column < line.width)
    throw InputError("the workbook is damaged: its cells are out of order in row {}", row + 1);
  cells_.append(column - std::max<Index>(line.width - 1, 0), '\t');
  tally({row + 1, column + 1}, cell);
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
