#include "core/formats/table/cell_reader.h"

#include "core/base/error.h"
#include "core/base/memory.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/formats/table/cell_values.h"
#include "core/formats/table/table_separator.h"

namespace pdscope {
namespace {

/// Whether the mark at `position` could as well group thousands, as in 12,345.
bool mayGroupThousands(std::string_view number, std::size_t position) {
  const std::size_t start = number.find_first_of("0123456789");
  return number.size() == position + 4 && start < position && position - start <= 3 && number[start] != '0' &&
         number.find_first_of("eEdD") == std::string_view::npos;
}

/// How the point, or the comma, is used in the numbers of a table.
struct MarkUse {
  char character;
  Sighting first = {};     ///< as a decimal mark; the first that is certain, if any is
  bool certain = false;    ///< some number shows that it does not group thousands
  Sighting grouping = {};  ///< a number in which it does

  bool seen() const { return first.line > 0; }
  bool isDoubtful() const { return seen() && !certain; }

  void observe(std::string_view digits, const Sighting& cell) {
    if (certain) return;
    const std::size_t position = digits.find(character);
    if (position == std::string_view::npos) return;
    certain = !mayGroupThousands(digits, position);
    if (!seen() || certain) first = cell;
  }

  void append(const MarkUse& later) {
    if (!seen() || (later.certain && !certain)) first = later.first;
    if (grouping.line == 0) grouping = later.grouping;
    certain |= later.certain;
  }
};

/// Such as 1,23.5 or "1 2", but not a date or a telephone number.
bool isMisgrouped(std::string_view text) {
  if (text.starts_with('-')) text.remove_prefix(1);
  if (text.find_first_not_of("0123456789.,' \u00A0\u202F") != std::string_view::npos) return false;
  return text.find_first_of("0123456789") != std::string_view::npos &&
         (text.find_first_of(",' \u00A0\u202F") != std::string_view::npos || std::ranges::count(text, '.') == 1);
}

struct CellRules {
  char groupMark = 0;
  std::vector<std::string> missingWords = {};
  std::vector<double> missingNumbers = {};
};

/// What some rows have shown.
struct CellFindings {
  struct ImaginaryPart {
    Index row;
    Index column;
    double value;
  };

  double read(const Cell& cell, const Sighting& sighting, Index row, Index column, const CellRules& rules) {
    if (cell.isTypedNumber) {
      const double typed = cell.number().value_or(kNaN);
      if (std::ranges::count(rules.missingNumbers, typed) == 0) return typed;
      tallies[column].missing.add(1, sighting);
      return kNaN;
    }
    const bool isGrouped = rules.groupMark != 0 && cell.text.find(rules.groupMark) != std::string_view::npos;
    const std::optional<double> number = isGrouped ? std::nullopt : cell.number();
    if (number && rules.missingNumbers.empty() && !std::isinf(*number)) {
      point.observe(cell.text, sighting);
      comma.observe(cell.text, sighting);
      return *number;
    }
    if (number && cell.overflows(*number))
      throw InputError("{} is too large for double precision", sighting.describe());
    std::optional<CellValue> value =
        number ? std::make_optional<CellValue>() : spelledValue(cell.text, rules.groupMark);
    if (number && value) {
      value->real = *number;
      value->digits = cell.text;
    }
    const double real = value ? value->real : kNaN;
    if (cell.isBlank() || cell.isMissingMark() || std::ranges::count(rules.missingWords, cell.text) > 0 ||
        std::ranges::count(rules.missingNumbers, real) > 0) {
      tallies[column].missing.add(1, sighting);
      return kNaN;
    }
    if (!value) {
      tallies[column].words.add(1, sighting);
      tallies[column].misgrouped += isMisgrouped(cell.text) ? 1 : 0;
      return kNaN;
    }
    take(*value, sighting, row, column);
    return real;
  }

  void take(const CellValue& value, const Sighting& sighting, Index row, Index column) {
    for (MarkUse* mark : {&point, &comma}) {
      mark->observe(value.digits, sighting);
      if (value.groupMark == mark->character && mark->grouping.line == 0) mark->grouping = sighting;
    }
    if (value.imaginary) {
      ++tallies[column].complex;
      imaginary.push_back({row, column, *value.imaginary});
    }
    if (!value.unit.empty())
      tallies[column].append({.words = {}, .missing = {}, .amounts = {1, sighting}, .unit = value.unit});
  }

  void append(const CellFindings& later) {
    point.append(later.point);
    comma.append(later.comma);
    for (const auto& [column, tally] : later.tallies) tallies[column].append(tally);
    imaginary.insert(imaginary.end(), later.imaginary.begin(), later.imaginary.end());
  }

  MarkUse point{'.'};
  MarkUse comma{','};
  std::map<Index, ColumnTally> tallies;
  std::vector<ImaginaryPart> imaginary;
};

void requireWidth(const TableLayout& layout, const Row& row, const Cells& cells) {
  const Index count = std::ssize(cells) < layout.width ? std::ssize(cells) : std::max(filledWidth(cells), layout.width);
  if (count == layout.width || (layout.hasRemarks && count == layout.width + 1)) return;
  throw InputError(
      "line {} has {} {}, but line {} has {} (separated by {}): {}. --skip-rows and --take-rows choose the rows of "
      "data",
      row.line, count, count == 1 ? "cell" : "cells", layout.body.front().line, layout.width,
      separatorName(layout.separator), excerpt(row.text));
}

/// Reads the rows in pieces. Findings and errors are taken in the order of the file.
CellFindings readInPieces(const TableLayout& layout, const Indices& columns, const CellRules& rules, Matrix& values,
                          Progress& progress) {
  constexpr Index kCellsPerPiece = 1 << 14;
  constexpr Index kPiecesPerRound = 64;
  const Index grain = std::max<Index>(kCellsPerPiece / layout.width, 8);
  CellFindings all;
  for (Index top = 0; top < values.rows(); top += grain * kPiecesPerRound) {
    progress.report("Reading the numbers", static_cast<double>(top) / values.rows());
    std::array<CellFindings, kPiecesPerRound> pieces;
    std::array<std::exception_ptr, kPiecesPerRound> failures;
    parallelFor(std::min(grain * kPiecesPerRound, values.rows() - top), grain, [&](Index first, Index count) {
      CellFindings findings;
      Cells cells;
      try {
        for (Index i = top + first; i < top + first + count; ++i) {
          progress.checkpoint();
          const Row& row = layout.body[i];
          row.split(layout.separator, cells);
          requireWidth(layout, row, cells);
          for (Index j = 0; j < values.cols(); ++j) {
            const Cell& cell = cells[columns[j]];
            values(i, j) = findings.read(cell, {cell.text, row.line, layout.placeOf(columns[j])}, i, j, rules);
          }
        }
      } catch (const InputError&) {
        failures[first / grain] = std::current_exception();
      }
      pieces[first / grain] = std::move(findings);
    });
    for (Index piece = 0; piece < kPiecesPerRound; ++piece) {
      if (failures[piece]) std::rethrow_exception(failures[piece]);
      all.append(pieces[piece]);
    }
  }
  return all;
}

/// The mark that was read as a decimal one, as in 1,234, although other numbers show that it groups thousands.
char misreadMark(const CellFindings& findings) {
  for (const auto& [mark, other] : {std::pair(findings.comma, findings.point), {findings.point, findings.comma}}) {
    if (mark.isDoubtful() && (mark.grouping.line > 0 || other.certain)) return mark.character;
  }
  return 0;
}

void requireOneDecimalMark(const CellFindings& findings, const TableLayout& layout, const Indices& columns,
                           const Matrix& values) {
  const MarkUse& point = findings.point;
  const MarkUse& comma = findings.comma;
  constexpr const char* kRemedy = "Say which is the decimal mark with --decimal point or --decimal comma";
  if (comma.seen() && point.seen())
    throw InputError("{} has a comma, but {} has a point. Use one decimal mark", comma.first.describe(),
                     point.first.describe());
  for (const MarkUse& mark : {point, comma}) {
    if (mark.seen() && mark.grouping.line > 0)
      throw InputError("{} has a decimal mark that groups the thousands of {}", mark.first.describe(),
                       mark.grouping.describe());
  }
  // Semicolons are used where the comma is the decimal mark.
  if (comma.isDoubtful() && layout.separator != ';' && point.grouping.line == 0)
    throw InputError("{} may have a decimal comma or a thousands separator. {}", comma.first.describe(), kRemedy);
  if (!point.isDoubtful() || layout.separator != ';' || comma.grouping.line > 0) return;
  const auto beside =
      values.col(std::ranges::find(columns, point.first.column - layout.placeOf(0)) - columns.begin()).array();
  if ((beside.abs() >= 100 && beside == beside.floor()).any())
    throw InputError("{} may have a decimal point or a thousands separator. {}", point.first.describe(), kRemedy);
}

void noteMarks(const CellFindings& findings, char separator, std::vector<std::string>& notes) {
  if (findings.comma.seen()) notes.emplace_back("Commas in numbers are decimal commas (--decimal).");
  if (findings.point.isDoubtful() && separator == ';')
    notes.push_back(fmt::format("The point in {} was read as a decimal point (--decimal).", findings.point.first.text));
  for (const MarkUse& mark : {findings.point, findings.comma}) {
    if (mark.grouping.line > 0)
      notes.push_back(fmt::format("In numbers such as {}, \"{}\" groups the thousands (--decimal).", mark.grouping.text,
                                  mark.character));
  }
}

}  // namespace

std::string Sighting::describe() const { return fmt::format("line {}, column {}: {}", line, column, excerpt(text)); }

void ColumnTally::append(const ColumnTally& later) {
  if (amounts.cells == 0) unit = later.unit;
  mixesUnits = mixesUnits || later.mixesUnits || (later.amounts.cells > 0 && later.unit != unit);
  words.add(later.words.cells, later.words.first);
  missing.add(later.missing.cells, later.missing.first);
  amounts.add(later.amounts.cells, later.amounts.first);
  misgrouped += later.misgrouped;
  complex += later.complex;
}

ColumnTally::Count ColumnTally::strays(Index rows) const {
  if (!mixesUnits && 2 * amounts.cells >= rows - missing.cells) return words;
  return {words.cells + amounts.cells, amounts.first.isBefore(words.first) ? amounts.first : words.first};
}

TableCells readCells(const TableLayout& layout, const Indices& columns, const TableOptions& options,
                     std::vector<std::string>& notes, Progress& progress) {
  // A row too short to hold its separators is found before the matrix is allocated.
  for (const Row& row : layout.body) {
    if (std::ssize(row.text) + 1 < layout.width) requireWidth(layout, row, row.cells(layout.separator));
  }
  CellRules rules{.missingWords = itemsOf(options.missing)};
  if (options.decimal != DecimalMark::Guess) rules.groupMark = options.decimal == DecimalMark::Point ? ',' : '.';
  for (const std::string& word : rules.missingWords) {
    if (const std::optional<double> number = Cell{word}.number()) rules.missingNumbers.push_back(*number);
  }
  TableCells cells{allocateMatrix(std::ssize(layout.body), std::ssize(columns)), {}, {}};
  CellFindings findings = readInPieces(layout, columns, rules, cells.real, progress);
  if (options.decimal == DecimalMark::Guess) {
    rules.groupMark = misreadMark(findings);
    if (rules.groupMark != 0) findings = readInPieces(layout, columns, rules, cells.real, progress);
    requireOneDecimalMark(findings, layout, columns, cells.real);
    noteMarks(findings, layout.separator, notes);
  }
  if (!findings.imaginary.empty()) (cells.imaginary = allocateMatrix(cells.real.rows(), cells.real.cols())).setZero();
  for (const auto& [row, column, value] : findings.imaginary) cells.imaginary(row, column) = value;
  cells.groupMark = rules.groupMark;
  cells.tallies = std::move(findings.tallies);
  return cells;
}

}  // namespace pdscope
