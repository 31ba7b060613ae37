#include <fmt/ranges.h>

#include <map>

#include "core/base/error.h"
#include "core/base/memory.h"
#include "core/base/parallel.h"
#include "core/io/table/table.h"
#include "core/io/table/table_layout.h"
#include "core/io/table/table_separator.h"

namespace pdscope {
namespace {

/// A cell and its place, counted from 1.
struct Sighting {
  std::string_view text;
  Index line = 0;
  Index column = 0;

  bool isBefore(const Sighting& other) const {
    return line > 0 && (other.line == 0 || std::pair(line, column) < std::pair(other.line, other.column));
  }

  std::string describe() const { return fmt::format("line {}, column {}: {}", line, column, excerpt(text)); }
};

/// Whether the mark at `position` could as well group thousands, as in 12,345.
bool mayGroupThousands(std::string_view number, std::size_t position) {
  const std::size_t start = number.find_first_of("0123456789");
  return number.size() == position + 4 && start < position && position - start <= 3 && number[start] != '0' &&
         number.find_first_of("eEdD") == std::string_view::npos;
}

/// How one character is used in the numbers of a table.
struct DecimalMark {
  char character;
  Sighting first = {};
  bool certain = false;  ///< some number shows that it does not group thousands

  bool seen() const { return first.line > 0; }

  void observe(const Sighting& cell) {
    if (certain) return;
    const std::size_t position = cell.text.find(character);
    if (position == std::string_view::npos) return;
    if (!seen()) first = cell;
    certain = !mayGroupThousands(cell.text, position);
  }

  void append(const DecimalMark& later) {
    if (!seen()) first = later.first;
    certain |= later.certain;
  }
};

/// Such as 1,234.5, 1.234.567 or "1 2", but not a date or a telephone number.
bool isGroupedNumber(std::string_view text) {
  if (text.starts_with('-')) text.remove_prefix(1);
  if (text.find_first_not_of("0123456789.,' \u00A0\u202F") != std::string_view::npos) return false;
  if (text.find_first_of("0123456789") == std::string_view::npos) return false;
  return text.find_first_of(",' \u00A0\u202F") != std::string_view::npos ||
         (text.size() > 8 && text[text.size() - 4] == '.' && text[text.size() - 8] == '.');
}

/// The cells of one column that hold no number.
struct ColumnGaps {
  Index words = 0;
  Index grouped = 0;  ///< those of the words that are meant as numbers
  Index missing = 0;
  Sighting firstWord;
  Sighting firstMissing;

  void append(const ColumnGaps& later) {
    if (words == 0) firstWord = later.firstWord;
    if (missing == 0) firstMissing = later.firstMissing;
    words += later.words;
    grouped += later.grouped;
    missing += later.missing;
  }

  bool isText(Index rows) const { return 2 * (words - grouped) > rows - missing; }
};

/// Turns cells into numbers, and checks that they agree on how numbers are written.
class CellReader {
 public:
  double read(const Cell& cell, Index line, Index column) {
    const Sighting sighting{cell.text, line, column};
    if (const auto number = cell.number()) {
      if (cell.overflows(*number)) {
        throw InputError("{} is too large for double precision", sighting.describe());
      }
      point_.observe(sighting);
      comma_.observe(sighting);
      return *number;
    }
    ColumnGaps& gaps = gaps_[column - 1];
    if (cell.isBlank() || cell.isMissingMark()) {
      if (gaps.missing++ == 0) gaps.firstMissing = sighting;
    } else {
      if (gaps.words++ == 0) gaps.firstWord = sighting;
      if (isGroupedNumber(cell.text)) ++gaps.grouped;
    }
    return kNaN;
  }

  /// Takes in what another reader saw in the rows that follow.
  void append(const CellReader& later) {
    point_.append(later.point_);
    comma_.append(later.comma_);
    for (const auto& [column, gaps] : later.gaps_) gaps_[column].append(gaps);
  }

  /// The columns of text, counted from 0. Throws an InputError for a word among numbers, or when there is only text.
  Indices textColumns(Index rows, Index cols) const {
    Indices columns;
    Sighting stray;
    for (const auto& [column, gaps] : gaps_) {
      if (gaps.isText(rows) && std::ssize(columns) + 1 < cols) {
        columns.push_back(column);
      } else if (gaps.firstWord.isBefore(stray)) {
        stray = gaps.firstWord;
      }
    }
    if (stray.line == 0) return columns;
    throw InputError("{} is not a number{}", stray.describe(),
                     isGroupedNumber(stray.text) ? "; use one kind of separator, and none for thousands" : "");
  }

  void conclude(char separator, std::vector<std::string>& notes) const {
    if (comma_.seen() && point_.seen()) {
      throw InputError("{} has a comma, but {} has a point. Use one decimal mark, and none for thousands",
                       comma_.first.describe(), point_.first.describe());
    }
    // Semicolons are used where the comma is the decimal mark.
    if (comma_.seen() && !comma_.certain && separator != ';') {
      throw InputError("{} may have a decimal comma or a thousands separator. Save the table with decimal points",
                       comma_.first.describe());
    }
    if (comma_.seen()) notes.emplace_back("Commas in numbers are decimal commas.");
    if (point_.seen() && !point_.certain && separator == ';') {
      notes.push_back(fmt::format("The point in {} was read as a decimal point.", point_.first.text));
    }
    Index missing = 0;
    Sighting first;
    for (const auto& [column, gaps] : gaps_) {
      if (gaps.words > 0) continue;
      missing += gaps.missing;
      if (gaps.firstMissing.isBefore(first)) first = gaps.firstMissing;
    }
    if (missing > 0) {
      notes.push_back(fmt::format("Empty or NA cells were read as NaN: {}, the first in line {}, column {}.", missing,
                                  first.line, first.column));
    }
  }

 private:
  DecimalMark point_{'.'};
  DecimalMark comma_{','};
  std::map<Index, ColumnGaps> gaps_;
};

void requireWidth(const TableLayout& layout, const Row& row, const Cells& cells) {
  const Index count = std::ssize(cells) < layout.width ? std::ssize(cells) : std::max(filledWidth(cells), layout.width);
  if (count == layout.width) return;
  throw InputError("line {} has {} {}, but line {} has {} (separated by {}): {}", row.line, count,
                   count == 1 ? "cell" : "cells", layout.body.front().line, layout.width,
                   separatorName(layout.separator), excerpt(row.text));
}

/// Reads the rows in pieces on all cores. Findings and errors are taken in the order of the file.
CellReader readCells(const TableLayout& layout, Matrix& values, Progress& progress) {
  constexpr Index kCellsPerPiece = 1 << 14;
  constexpr Index kPiecesPerRound = 64;
  const Index grain = std::max<Index>(kCellsPerPiece / layout.width, 8);
  CellReader all;
  for (Index top = 0; top < values.rows(); top += grain * kPiecesPerRound) {
    progress.report("Reading the numbers", static_cast<double>(top) / values.rows());
    std::array<CellReader, kPiecesPerRound> readers;
    std::array<std::exception_ptr, kPiecesPerRound> failures;
    parallelFor(std::min(grain * kPiecesPerRound, values.rows() - top), grain, [&](Index first, Index count) {
      CellReader reader;
      Cells cells;
      try {
        for (Index i = top + first; i < top + first + count; ++i) {
          progress.checkpoint();
          const Row& row = layout.body[i];
          row.split(layout.separator, cells);
          requireWidth(layout, row, cells);
          for (Index j = layout.firstColumn; j < layout.width; ++j) {
            values(i, j - layout.firstColumn) = reader.read(cells[j], row.line, j + 1);
          }
        }
      } catch (const InputError&) {
        failures[first / grain] = std::current_exception();
      }
      readers[first / grain] = std::move(reader);
    });
    for (Index piece = 0; piece < kPiecesPerRound; ++piece) {
      if (failures[piece]) std::rethrow_exception(failures[piece]);
      all.append(readers[piece]);
    }
  }
  return all;
}

/// `columns` are sorted, and counted as in the file.
void leaveOut(const Indices& columns, TableLayout& layout, Matrix& values, std::vector<std::string>& notes) {
  constexpr std::size_t kMostNamed = 20;
  if (columns.empty()) return;
  auto& names = layout.columnNames;
  std::vector<std::string> labels;
  Index kept = 0;
  for (Index j = 0; j < values.cols(); ++j) {
    if (!std::ranges::binary_search(columns, j + layout.firstColumn)) {
      if (!names.empty()) std::swap(names[kept], names[j]);
      values.col(kept++) = values.col(j);
    } else if (labels.size() < kMostNamed) {
      const bool named = !names.empty() && !names[j].empty();
      labels.push_back(named ? excerpt(names[j]) : fmt::format("column {}", j + layout.firstColumn + 1));
    }
  }
  if (columns.size() > kMostNamed) labels.push_back(fmt::format("and {} more", columns.size() - kMostNamed));
  notes.push_back(fmt::format("Columns of text were left out: {}.", fmt::join(labels, ", ")));
  values.conservativeResize(Eigen::NoChange, kept);
  if (!names.empty()) names.resize(kept);
}

Matrix readNumbers(TableLayout& layout, std::vector<std::string>& notes, Progress& progress) {
  // A row too short to hold its separators is found before the matrix is allocated.
  for (const Row& row : layout.body) {
    if (std::ssize(row.text) + 1 < layout.width) requireWidth(layout, row, row.cells(layout.separator));
  }
  Matrix values = allocateMatrix(std::ssize(layout.body), layout.width - layout.firstColumn);
  const CellReader reader = readCells(layout, values, progress);
  leaveOut(reader.textColumns(values.rows(), values.cols()), layout, values, notes);
  reader.conclude(layout.separator, notes);
  return values;
}

}  // namespace

Array readTable(const std::string& text, std::string name, std::vector<std::string>& notes, Progress& progress,
                Expect expect) {
  const TableRows rows = splitIntoRows(text, progress);
  TableLayout layout = findLayout(rows, notes, progress, expect);
  if (!rows.comments.empty()) {
    notes.push_back(
        fmt::format("Comment lines: {}, the first at line {}.", rows.comments.size(), rows.comments.front().line));
  }
  if (!rows.blankLines.empty()) {
    notes.push_back(fmt::format("Blank rows were skipped, not read as missing values: {}, the first at line {}.",
                                rows.blankLines.size(), rows.blankLines.front()));
  }
  Array array = Array::ofMatrix(std::move(name), readNumbers(layout, notes, progress));
  if (array.cols() == 1) array.shape.pop_back();
  array.storedAs = "text";
  const Index headerLine = layout.columnNames.empty() || layout.body.data() == rows.content.data()
                               ? layout.body.front().line
                               : std::prev(layout.body.data())->line;
  for (const Index line : rows.blankLines) {
    if (line > headerLine)
      array.blankRows.push_back(std::ranges::lower_bound(layout.body, line, {}, &Row::line) - layout.body.begin());
  }
  if (rows.outerBlanks > 0 && layout.width == 1) {
    notes.push_back(fmt::format("Empty lines at the start or the end were ignored: {}. Write NaN for a gap there.",
                                rows.outerBlanks));
  }
  if (layout.firstColumn == 1) {
    array.rowNames = {layout.rowHeading};
    Cells cells;
    for (const Row& row : layout.body) {
      row.split(layout.separator, cells, 1);
      array.rowNames.push_back(cells.front().name());
    }
  }
  array.columnNames = std::move(layout.columnNames);
  return array;
}

}  // namespace pdscope
