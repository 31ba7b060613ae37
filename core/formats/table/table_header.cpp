#include "core/formats/table/table_header.h"

#include "core/formats/table/row_rank.h"

namespace pdscope {
namespace {

class HeaderSearch {
 public:
  HeaderSearch(RowSpan rows, std::size_t start, const RowPattern& pattern, bool isCutAbove)
      : rows_(rows), start_(start), pattern_(pattern), isCutAbove_(isCutAbove), top_{std::nullopt, start} {}

  TableTop find(const Progress& progress) {
    if (start_ + 1 < rows_.size() && !isLone(cellsAt(start_))) {
      if (const RowRank first = rankRow(cellsAt(start_), pattern_, rows_.subspan(start_ + 1)); first.mayBeData)
        offer(start_, first.rank);
    }
    firstOfData_ = start_;
    for (std::size_t row = start_; row-- > 0 && climbTo(row);) progress.checkpoint();
    if (top_.header) top_.data = std::max(*top_.header + 1, firstOfData_);
    if (top_.header && top_.data < start_ && namesTheRows(top_.data)) ++top_.data;
    return top_;
  }

 private:
  // A single column has no separator, so its name may hold spaces.
  Cells cellsAt(std::size_t row) const {
    const Cells cells = rows_[row].cells(pattern_.separator());
    const bool isOneName =
        pattern_.size() == 1 && pattern_.separator() == kSpaces && 2 * pattern_.valuesIn(cells) <= std::ssize(cells);
    return isOneName ? rows_[row].cells('\n') : cells;
  }

  bool isLone(const Cells& cells) const { return filledWidth(cells) == 1 && pattern_.width() > 1; }

  void offer(std::size_t row, double rank) {
    if (rank <= best_) return;
    best_ = rank;
    top_.header = row;
  }

  // Returns whether the row above may still belong to the table.
  bool climbTo(std::size_t row) {
    constexpr int kMostRowsOfHeader = 3;
    Cells cells = cellsAt(row);
    if (rowsOfHeader_ == kMostRowsOfHeader || (rowsOfHeader_ > 0 && followsBlankLine(rows_, row + 1))) return false;
    const Index values = pattern_.valuesIn(cells);
    const bool isAsLong = cells.size() == pattern_.size();
    if (values > 0 && pattern_.isSetting(cells) && !(isCutAbove_ && isAsLong)) {
      // Only settings come in lists.
      if (row == 0 && isAsLong && pattern_.width() == 2) offerAsLastResort(row);
      return false;
    }
    if (isLone(cells) && values == 0 && top_.header) return false;
    if (values == 0 && isAsLong && pattern_.fits(cells)) return takeGap(row, cells);

    // R gives the names of the rows no heading.
    const bool lacksCorner = cells.size() + 1 == pattern_.size() && std::ssize(cells) + 1 == pattern_.width() &&
                             cells.size() > 1 && rowsOfHeader_ == 0 && !(top_.header && values > 0) && rowsAreNamed();
    const bool hasMostlyValues = 2 * values > std::ssize(cells) - std::ranges::count_if(cells, &Cell::isBlank);
    if (lacksCorner) cells.insert(cells.begin(), Cell{});
    const RowRank rank = rankRow(cells, pattern_, rows_.subspan(start_));
    // Names and their units may run on past the data.
    const bool isAbove = isAsLong || lacksCorner || filledWidth(cells) == pattern_.width() ||
                         (std::ssize(cells) >= pattern_.width() && (rank.givesUnits || isAboveUnits_));
    if (!isAbove && !hasMostlyValues) {
      offerAsLastResort(row);
      return false;
    }
    if (!isAbove && followsBlankLine(rows_, row + 1)) return false;
    if (!isAbove || (rank.mayBeData && rank.rank == 0 && !isAboveUnits_)) return takeFaultyData(row, isAbove);
    // A title may be padded to the table's length.
    const bool isTitle =
        isLone(cells) || ((top_.header || rowsOfHeader_ > 0) && filledWidth(cells) + 1 < pattern_.width());
    if (!isTitle) offer(row, rank.rank + favourOf(row, rank));
    if (rank.mayBeData && rowsOfHeader_ == 0) {
      firstOfData_ = row;
      return true;
    }
    ++rowsOfHeader_;
    isAboveUnits_ = rank.givesUnits && !isAboveUnits_;
    return true;
  }

  // Its place speaks for a row: above units, where the user has put the start, or next to the data.
  double favourOf(std::size_t row, const RowRank& rank) const {
    const auto width = static_cast<double>(pattern_.width());
    if (isAboveUnits_ || (rank.namesAll && isCutAbove_ && row == 0 && width > 2)) return width;
    return rank.namesAll && rowsOfHeader_ == 0 ? width / 4 : 0;
  }

  // For a row that is no header by its cells or its length, but stands where one would.
  void offerAsLastResort(std::size_t row) {
    if (!top_.header && row + 1 == top_.data) top_.header = row;
  }

  // Data may start with rows that have text only in the columns of text. A name alone is such a row only under a
  // header.
  bool takeGap(std::size_t row, const Cells& cells) {
    if (rowsOfHeader_ > 0) return false;
    if (row == 0 && filledWidth(cells) > 0) {
      if (!isLone(cells)) offerAsLastResort(row);
      return false;
    }
    if (!isLone(cells) && row + 1 == top_.data) top_.data = row;
    firstOfData_ = row;
    return true;
  }

  // It stays in the data, to be reported as a mistake. Above a header, it is another table.
  bool takeFaultyData(std::size_t row, bool isAsLong) {
    if (rowsOfHeader_ > 0 || (top_.header && !isAsLong)) return false;
    top_ = {std::nullopt, row};
    firstOfData_ = row;
    best_ = 0;
    return true;
  }

  // By words, in quotation marks, or by numbers that count from 0 or 1.
  bool rowsAreNamed() const {
    if (pattern_.kindAt(0) != CellKind::Number || cellsAt(start_)[0].quoted) return true;
    const double first = cellsAt(start_)[0].number().value_or(kNaN);
    const std::size_t last = std::min<std::size_t>(rows_.size() - 1, start_ + kTellingLength);
    return (first == 0 || first == 1) && cellsAt(last)[0].number() == first + static_cast<double>(last - start_);
  }

  // Under several rows of names, the heading of the rows' own names may have a row to itself, as pandas writes it.
  bool namesTheRows(std::size_t row) const {
    if (row < 2) return false;
    const Cells cells = cellsAt(row);
    const Cells names = cellsAt(row - 1);
    const Index filled = filledWidth(cells);
    return pattern_.valuesIn(cells) == 0 && cells.size() == names.size() && filled < filledWidth(names) &&
           cellsAt(row - 2).size() == names.size() &&
           std::all_of(names.begin(), names.begin() + filled, std::mem_fn(&Cell::isBlank));
  }

  RowSpan rows_;
  std::size_t start_;
  const RowPattern& pattern_;
  bool isCutAbove_;
  TableTop top_;                 // until the end, `data` is where it would start without a header
  std::size_t firstOfData_ = 0;  // where it would start under one
  double best_ = 0;
  int rowsOfHeader_ = 0;
  bool isAboveUnits_ = false;
};

}  // namespace

TableTop findTop(RowSpan rows, std::size_t start, const RowPattern& pattern, bool isCutAbove,
                 const Progress& progress) {
  return HeaderSearch(rows, start, pattern, isCutAbove).find(progress);
}

}  // namespace pdscope
