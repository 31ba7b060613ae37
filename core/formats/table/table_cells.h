#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/arrays/column_types.h"
#include "core/base/progress.h"

/// Cuts the text of a table into rows and cells, and says what a single cell holds.
namespace pdscope {

/// As a separator: any run of spaces and tabs.
inline constexpr char kSpaces = ' ';

inline constexpr std::string_view kNoBreakSpace = "\u00A0";

/// A spreadsheet takes a cell that starts with one of these for a formula, unless an apostrophe comes first.
inline constexpr std::string_view kFormulaStarts = "=+-@\t\r";

/// Starts a cell that a workbook holds as a number, so that nothing about it is guessed. No UTF-8 text has this byte.
inline constexpr char kTypedNumberMark = '\xFF';

/// An Amount is a number with a unit, a currency or a percent sign; or true or false.
enum class CellKind { Blank, Number, Amount, Date, Word };

struct Cell {
  std::string_view text;  ///< without its quotes and the spaces around it
  bool quoted = false;
  bool isTypedNumber = false;

  bool isBlank() const { return text.empty(); }
  /// Such as NA or #N/A.
  bool isMissingMark() const { return isMarkOfMissing(text); }
  /// With a decimal point or a decimal comma.
  std::optional<double> number() const;
  /// Whether `value`, the cell's number, is infinite although the text is not.
  bool overflows(double value) const { return std::isinf(value) && text.find_first_of("iI") == std::string_view::npos; }
  /// A number, also a complex one or one with grouped thousands; or the mark of a missing one.
  bool isValue() const;
  bool isWord() const { return !isBlank() && !isValue(); }
  /// The mark of a missing value is Blank.
  CellKind kind() const;
  /// The text as the name of a column.
  std::string name() const;
};

using Cells = std::vector<Cell>;

/// One line, or several when a quoted cell holds line breaks.
struct Row {
  std::string_view text;
  Index line = 0;

  /// Reuses the memory of `cells`, and stops after `most` of them.
  void split(char separator, Cells& cells, std::size_t most = SIZE_MAX) const;
  Cells cells(char separator) const;
};

using RowSpan = std::span<const Row>;

struct TableRows {
  std::vector<Row> content;
  std::vector<Row> comments;
  std::vector<Row> skipped;  ///< as the user asked
  Indices blankLines;        ///< those between rows of content, and rows of bare separators after them
  Index outerBlanks = 0;     ///< the other empty lines, before and after the content
};

/// The text must hold no zero bytes.
TableRows splitIntoRows(const std::string& whole, Index linesToSkip, Progress& progress);

/// A comment without its sign.
Row withoutCommentSign(Row comment);

std::string_view trimmedCell(std::string_view text);

/// As a cell that may hold anything.
std::string inQuotes(std::string_view text);

/// The places of that name; where there is none, of the name in another letter case.
Indices placesOfName(const std::vector<std::string>& names, const std::string& name);

/// The length of the line break that `text` starts with.
std::size_t lineBreakSize(std::string_view text);

/// Such as #DIV/0! or #N/A.
bool startsWithSpreadsheetError(std::string_view text);

/// The number of cells up to the last one that is not blank.
Index filledWidth(const Cells& cells);

/// The items of a list that is parted by commas. One that holds a comma stands in quotation marks.
std::vector<std::string> itemsOf(const std::string& list);
std::string listOfItems(const std::vector<std::string>& items);

}  // namespace pdscope
