#include "core/base/error.h"
#include "core/base/memory.h"
#include "core/io/table.h"
#include "core/io/table_layout.h"
#include "core/io/table_separator.h"
#include "core/io/text_encoding.h"

namespace pdscope {
namespace {

/// A cell and its place, counted from 1.
struct Sighting {
  std::string_view text;
  Index line = 0;
  Index column = 0;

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
};

/// Turns cells into numbers, and checks that they agree on how numbers are written.
class CellReader {
 public:
  double read(const Cell& cell, Index line, Index column) {
    const Sighting sighting{cell.text, line, column};
    if (const auto number = cell.number()) {
      if (std::isinf(*number) && cell.text.find_first_of("iI") == std::string_view::npos) {
        throw InputError("{} is too large for double precision", sighting.describe());
      }
      point_.observe(sighting);
      comma_.observe(sighting);
      return *number;
    }
    if (!cell.isBlank() && !cell.isMissingMark()) {
      const bool grouped = cell.text.find_first_not_of("0123456789+-.,' \u00A0\u202F") == std::string_view::npos &&
                           cell.text.find_first_of(",' \u00A0\u202F") != std::string_view::npos;
      throw InputError("{} is not a number{}", sighting.describe(),
                       grouped ? "; use one kind of separator, and none for thousands" : "");
    }
    if (missing_++ == 0) firstMissing_ = sighting;
    return kNaN;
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
    if (missing_ > 0) {
      notes.push_back(fmt::format("Empty or NA cells were read as NaN: {}, the first in line {}, column {}.", missing_,
                                  firstMissing_.line, firstMissing_.column));
    }
  }

 private:
  DecimalMark point_{'.'};
  DecimalMark comma_{','};
  Index missing_ = 0;
  Sighting firstMissing_;
};

void requireWidth(const TableLayout& layout, const Row& row, const Cells& cells) {
  const Index count = std::ssize(cells) < layout.width ? std::ssize(cells) : std::max(filledWidth(cells), layout.width);
  if (count == layout.width) return;
  throw InputError("line {} has {} {}, but line {} has {} (separated by {}): {}", row.line, count,
                   count == 1 ? "cell" : "cells", layout.body.front().line, layout.width,
                   separatorName(layout.separator), excerpt(row.text));
}

Matrix readNumbers(const TableLayout& layout, std::vector<std::string>& notes, Progress& progress) {
  Cells cells;
  // A row too short to hold its separators is found before the matrix is allocated.
  for (const Row& row : layout.body) {
    if (std::ssize(row.text) + 1 < layout.width) requireWidth(layout, row, row.cells(layout.separator));
  }
  Matrix values = allocateMatrix(std::ssize(layout.body), layout.width - layout.firstColumn);
  CellReader reader;
  for (Index i = 0; i < values.rows(); ++i) {
    progress.report("Reading the numbers", static_cast<double>(i) / values.rows());
    const Row& row = layout.body[i];
    row.split(layout.separator, cells);
    requireWidth(layout, row, cells);
    for (Index j = layout.firstColumn; j < layout.width; ++j) {
      values(i, j - layout.firstColumn) = reader.read(cells[j], row.line, j + 1);
    }
  }
  reader.conclude(layout.separator, notes);
  return values;
}

std::string readAll(ByteSource& source, Progress& progress) {
  constexpr std::size_t kChunkSize = 1 << 22;
  requireMemory(static_cast<double>(source.remaining()), "the text");
  std::string bytes;
  bytes.reserve(source.remaining());
  preferHugePages(bytes.data(), bytes.capacity());
  while (source.remaining() > 0) {
    progress.report("Reading", static_cast<double>(bytes.size()) / bytes.capacity());
    bytes += source.readString(std::min<std::size_t>(source.remaining(), kChunkSize));
  }
  return bytes;
}

}  // namespace

Array readTable(ByteSource& source, std::string name, std::vector<std::string>& notes, Progress& progress) {
  const std::string text = decodeText(readAll(source, progress), notes, progress);
  const TableRows rows = splitIntoRows(text, progress);
  TableLayout layout = findLayout(rows, notes, progress);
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
  array.columnNames = std::move(layout.columnNames);
  return array;
}

}  // namespace pdscope
