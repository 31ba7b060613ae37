#include "core/formats/table/table_cells.h"

#include <fast_float/fast_float.h>

#include <cstring>

#include "core/arrays/dates.h"
#include "core/base/error.h"
#include "core/base/memory.h"
#include "core/formats/table/cell_values.h"
#include "core/formats/text_encoding.h"

namespace pdscope {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;
constexpr std::string_view kUnicodeMinus = "\u2212";

bool isSpace(char character) { return character == ' ' || character == '\t'; }
bool isDigit(char character) { return character >= '0' && character <= '9'; }
bool maySeparate(char character) {
  return isSpace(character) || character == ',' || character == ';' || character == '|';
}

inline std::string_view trimmed(std::string_view text) {
  const auto isPlain = [](char character) { return character > ' ' && character <= '~'; };
  if (text.empty() || (isPlain(text.front()) && isPlain(text.back()))) return text;
  while (!text.empty() && (isSpace(text.front()) || text.starts_with(kNoBreakSpace))) {
    text.remove_prefix(isSpace(text.front()) ? 1 : kNoBreakSpace.size());
  }
  while (!text.empty() && (isSpace(text.back()) || text.ends_with(kNoBreakSpace))) {
    text.remove_suffix(isSpace(text.back()) ? 1 : kNoBreakSpace.size());
  }
  return text;
}

/// Passes over doubled quotes, which stand for one.
std::size_t closingQuote(std::string_view text, std::size_t opening) {
  std::size_t at = text.find('"', opening + 1);
  while (at != kNowhere && at + 1 < text.size() && text[at + 1] == '"') at = text.find('"', at + 2);
  return at;
}

std::optional<double> parsePlain(std::string_view text) {
  double value = 0;
  const auto [end, error] = fast_float::from_chars(text.data(), text.data() + text.size(), value);
  if (error == std::errc::invalid_argument || end != text.data() + text.size()) return std::nullopt;
  return value;
}

/// Rewrites a leading plus, the Unicode minus, full-width digits, a decimal comma and Fortran's exponent letter.
std::string plainSpelling(std::string_view text) {
  if (text.size() > 1 && text[0] == '+' && text[1] != '-') text.remove_prefix(1);
  std::string plain;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text.substr(i).starts_with(kUnicodeMinus)) {
      plain += '-';
      i += kUnicodeMinus.size() - 1;
    } else if (text.substr(i).starts_with("\xEF\xBC") && i + 2 < text.size() && text[i + 2] >= '\x8B' &&
               text[i + 2] <= '\x99') {
      i += 2;  // the full-width forms of + to 9 follow the order of ASCII
      plain += static_cast<char>(text[i] - '\x8B' + '+');
    } else if (text[i] == ',' && i + 1 < text.size() && isDigit(text[i + 1])) {
      plain += '.';
    } else {
      plain += text[i] == 'D' || text[i] == 'd' ? 'e' : text[i];
    }
  }
  return plain;
}

/// The length of the sign that makes `line` a comment, or 0. A spreadsheet's #N/A and #DIV/0! are cells.
std::size_t commentSignSize(std::string_view line) {
  if (startsWithSpreadsheetError(line)) return 0;
  if (line.starts_with("//")) return 2;
  return line.starts_with('#') || line.starts_with('%') ? 1 : 0;
}

/// The length of the first row of `text`, which a zero byte must follow.
std::size_t rowLength(std::string_view text, Index line, bool honourQuotes) {
  for (std::size_t at = 0; at < text.size(); ++at) {
    at += std::strcspn(&text[at], "\n\r\"");
    if (at == text.size() || text[at] != '"') return at;
    if (!honourQuotes || (at > 0 && !maySeparate(text[at - 1]))) continue;
    at = closingQuote(text, at);
    if (at == kNowhere) throw InputError("line {}: a quotation mark is never closed", line);
  }
  return text.size();
}

}  // namespace

std::size_t lineBreakSize(std::string_view text) {
  if (text.starts_with("\r\r\n")) return 3;  // CRLF that was translated twice
  return text.starts_with("\r\n") ? 2 : std::min<std::size_t>(text.size(), 1);
}

bool startsWithSpreadsheetError(std::string_view text) {
  if (!text.starts_with('#')) return false;
  static constexpr auto kErrors = std::to_array<std::string_view>(
      {"#N/A", "#NV", "#DIV/0!", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!", "#WERT!", "#ZAHL!", "#BEZUG!"});
  return std::ranges::any_of(kErrors, [&](std::string_view error) { return text.starts_with(error); });
}

std::optional<double> Cell::number() const {
  if (text.empty()) return std::nullopt;
  if (const auto value = parsePlain(text)) return value;
  return parsePlain(plainSpelling(text));
}

bool Cell::isValue() const {
  if (number() || isMissingMark()) return true;
  const std::optional<CellValue> value = spelledValue(text);
  return value && value->unit.empty();
}

CellKind Cell::kind() const {
  if (isBlank() || isMissingMark()) return CellKind::Blank;
  if (number()) return CellKind::Number;
  if (const std::optional<CellValue> value = spelledValue(text))
    return value->unit.empty() ? CellKind::Number : CellKind::Amount;
  return isDate(text) ? CellKind::Date : CellKind::Word;
}

std::string Cell::name() const {
  const bool guarded = text.size() > 1 && text[0] == '\'' && kFormulaStarts.find(text[1]) != kNowhere;
  std::string result;
  for (std::size_t i = guarded ? 1 : 0; i < text.size(); ++i) {
    result += text[i];
    if (quoted && text[i] == '"') ++i;
  }
  return result;
}

void Row::split(char separator, Cells& cells, std::size_t most) const {
  cells.clear();
  const bool bySpaces = separator == kSpaces;
  const std::string_view row = bySpaces ? trimmed(text) : text;
  for (std::size_t start = 0; start <= row.size() && cells.size() < most;) {
    while (start < row.size() && isSpace(row[start]) && (bySpaces || row[start] != separator)) ++start;
    const std::size_t closing = start < row.size() && row[start] == '"' ? closingQuote(row, start) : kNowhere;
    std::size_t end = closing == kNowhere ? start : closing;
    if (!bySpaces) end = std::min(row.find(separator, end), row.size());
    while (bySpaces && end < row.size() && !isSpace(row[end])) ++end;
    const std::string_view whole = trimmed(row.substr(start, end - start));
    const bool quoted = closing != kNowhere && whole.size() == closing + 1 - start;
    const bool isTyped = whole.starts_with(kTypedNumberMark);
    cells.push_back(
        {quoted ? trimmed(whole.substr(1, whole.size() - 2)) : whole.substr(isTyped ? 1 : 0), quoted, isTyped});
    start = end + 1;
  }
}

Cells Row::cells(char separator) const {
  Cells result;
  split(separator, result);
  return result;
}

TableRows splitIntoRows(const std::string& whole, Index linesToSkip, Progress& progress) {
  std::string_view text = whole;
  constexpr Index kMemoryCheckEvery = 1 << 20;
  TableRows rows;
  Index lastMarked = 0;
  const auto total = static_cast<double>(text.size());
  for (Index line = 1; !text.empty(); ++line) {
    progress.report("Finding the rows", 1 - static_cast<double>(text.size()) / total);
    const std::size_t indent = std::min(text.find_first_not_of(" \t"), text.size());
    const std::size_t sign = commentSignSize(text.substr(indent));
    const std::string_view row = text.substr(0, rowLength(text, line, sign == 0 && line > linesToSkip));
    if (line % kMemoryCheckEvery == 0) requireMemory(2.0 * sizeof(Row) * static_cast<double>(line), "the list of rows");
    if (line <= linesToSkip) {
      rows.skipped.push_back({row, line});
    } else if (sign > 0) {
      rows.comments.push_back({row.substr(indent), line});
    } else if (!std::ranges::all_of(trimmed(row), maySeparate)) {
      rows.content.push_back({row, line});
    } else if (!rows.content.empty()) {
      rows.blankLines.push_back(line);
      if (!trimmed(row).empty()) lastMarked = line;
    } else {
      ++rows.outerBlanks;
    }
    if (row.find('\n') != kNowhere) line += std::ranges::count(row, '\n');
    text.remove_prefix(row.size());
    text.remove_prefix(lineBreakSize(text));
  }
  if (!rows.content.empty()) lastMarked = std::max(lastMarked, rows.content.back().line);
  rows.outerBlanks += static_cast<Index>(std::erase_if(rows.blankLines, [&](Index line) { return line > lastMarked; }));
  return rows;
}

Row withoutCommentSign(Row comment) {
  comment.text.remove_prefix(commentSignSize(comment.text));
  return comment;
}

std::string_view trimmedCell(std::string_view text) { return trimmed(text); }

std::string inQuotes(std::string_view text) {
  std::string cell = "\"";
  for (const char character : text) cell.append(character == '"' ? 2 : 1, character);
  return cell + '"';
}

Indices placesOfName(const std::vector<std::string>& names, const std::string& name) {
  Indices exact;
  Indices alike;
  for (Index j = 0; j < std::ssize(names); ++j) {
    if (lowerCase(names[j]) == lowerCase(name)) (names[j] == name ? exact : alike).push_back(j);
  }
  return exact.empty() ? alike : exact;
}

Index filledWidth(const Cells& cells) {
  Index width = std::ssize(cells);
  while (width > 0 && cells[width - 1].isBlank()) --width;
  return width;
}

std::vector<std::string> itemsOf(const std::string& list) {
  std::vector<std::string> items;
  for (const Cell& cell : Row{list}.cells(',')) {
    if (!cell.isBlank()) items.push_back(cell.name());
  }
  return items;
}

std::string listOfItems(const std::vector<std::string>& items) {
  std::string list;
  for (const std::string& item : items)
    list += (list.empty() ? "" : ",") + (item.find_first_of(",\"") == std::string::npos ? item : inQuotes(item));
  return list;
}

}  // namespace pdscope
