#include "core/formats/table/table_block.h"

#include <map>
#include <set>

#include "core/base/error.h"
#include "core/formats/text_encoding.h"

namespace pdscope {
namespace {

// Both ends, and rows spread between them.
std::vector<Row> sampleOfRows(RowSpan rows) {
  constexpr std::size_t kAtEachEnd = 8;
  constexpr std::size_t kBetween = 64;
  const std::size_t stride = rows.size() / kBetween + 1;
  std::vector<Row> sample;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (i < kAtEachEnd || i + kAtEachEnd >= rows.size() || i % stride == 0) sample.push_back(rows[i]);
  }
  return sample;
}

bool holdsValue(CellKind kind) { return kind != CellKind::Blank && kind != CellKind::Word; }

bool isPlainWord(const Cell& cell) {
  return cell.kind() == CellKind::Word && cell.text.find_first_of("0123456789") == std::string_view::npos &&
         !startsWithSpreadsheetError(cell.text);
}

bool isSummary(const Cell& cell) {
  static constexpr auto kWords = std::to_array<std::string_view>(
      {"total",    "totals", "grand total", "sum",    "summe", "gesamt",  "mean",
       "average",  "avg",    "mittelwert",  "median", "min",   "minimum", "max",
       "maximum",  "count",  "sd",          "std",    "stdev", "std dev", "standard deviation",
       "variance", "end",    "eof",         "stddev", "sem",   "se",      "cv",
       "rsd",      "%rsd",   "range",       "n"});
  const std::string word = lowerCase(cell.text.substr(0, cell.text.find_last_not_of(":.") + 1));
  return std::ranges::find(kWords, word) != kWords.end();
}

}  // namespace

bool followsBlankLine(RowSpan rows, std::size_t row) {
  return row > 0 && rows[row].line > rows[row - 1].line + 1 + std::ranges::count(rows[row - 1].text, '\n');
}

RowPattern::RowPattern(RowSpan rows, char separator, std::vector<std::string> missing, const Progress& progress)
    : separator_(separator), missing_(std::move(missing)) {
  // Rows of one length that start alike. A setting has one value, so squares let a few rows of data outweigh many.
  struct Group {
    double weight = 0;
    std::vector<std::array<int, 5>> counts;
  };
  std::map<std::pair<std::size_t, bool>, Group> groups;
  for (const Row& row : sampleOfRows(rows)) {
    progress.checkpoint();
    const Cells cells = row.cells(separator);
    std::vector<CellKind> kinds(cells.size());
    std::ranges::transform(cells, kinds.begin(),
                           [&](const Cell& cell) { return cell.isMissingMark() ? CellKind::Number : kindOf(cell); });
    const auto values = static_cast<double>(std::ranges::count_if(kinds, holdsValue));
    if (values == 0) continue;
    Group& group = groups[{cells.size(), holdsValue(kinds[0])}];
    // Capped, so that one long line cannot outweigh the table. Of equal groups the later wins.
    group.weight += std::pow(std::min(values, 2.0), 2) +
                    1e-3 * static_cast<double>(row.line) / static_cast<double>(rows.back().line);
    group.counts.resize(cells.size());
    for (std::size_t j = 0; j < cells.size(); ++j)
      group.counts[j][static_cast<int>(kinds[j])] += cells[j].isMissingMark() ? 0 : 1;
  }
  if (groups.empty())
    throw InputError("no row of numbers was found; line {} is {}", rows.back().line, excerpt(rows.back().text));
  for (std::array<int, 5>& counts :
       std::ranges::max_element(groups, {}, [](const auto& entry) { return entry.second.weight; })->second.counts) {
    counts[static_cast<int>(CellKind::Blank)] = 0;
    kinds_.push_back(static_cast<CellKind>(std::ranges::max_element(counts) - counts.begin()));
    if (kinds_.back() != CellKind::Blank) width_ = std::ssize(kinds_);
  }
}

CellKind RowPattern::kindOf(const Cell& cell) const {
  return std::ranges::find(missing_, cell.text) != missing_.end() ? CellKind::Blank : cell.kind();
}

bool RowPattern::fits(const Cells& cells) const {
  if (filledWidth(cells) > std::ssize(kinds_)) return false;
  for (std::size_t j = 0; j < size(); ++j) {
    if (j >= cells.size() && kinds_[j] != CellKind::Blank) return false;
    if (j >= cells.size() || kinds_[j] == CellKind::Word) continue;
    const CellKind kind = kindOf(cells[j]);
    const bool isNumeric = kind == CellKind::Number && kinds_[j] != CellKind::Date;
    if (kind != CellKind::Blank && kind != kinds_[j] && !isNumeric) return false;
  }
  return true;
}

Index RowPattern::valuesIn(const Cells& cells) const {
  Index count = 0;
  for (std::size_t j = 0; j < cells.size(); ++j)
    count += cells[j].isValue() || (isTyped(j) && kindOf(cells[j]) == kinds_[j]) ? 1 : 0;
  return count;
}

std::size_t RowPattern::firstFit(RowSpan rows, std::size_t from, const Progress& progress) const {
  for (; from < rows.size(); ++from) {
    progress.checkpoint();
    if (const Cells cells = rows[from].cells(separator_); fits(cells) && valuesIn(cells) > 0) break;
  }
  return from;
}

bool RowPattern::isSetting(const Cells& cells) const {
  return size() > 1 && (isTyped(0) || cells.size() < size()) && filledWidth(cells) <= 2 && isPlainWord(cells[0]);
}

bool RowPattern::isHeading(const Cells& cells) const {
  std::set<std::string_view> names;
  for (std::size_t j = 0; j < size(); ++j) {
    if (!isTyped(j) || (j == 0 && cells[0].isBlank())) continue;
    const auto isLetter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c & 0x80) != 0; };
    if (j >= cells.size() || kindOf(cells[j]) != CellKind::Word || startsWithSpreadsheetError(cells[j].text) ||
        std::ranges::none_of(cells[j].text, isLetter) || !names.insert(cells[j].text).second)
      return false;
  }
  return !names.empty();
}

std::size_t RowPattern::innerHeader(RowSpan rows) const {
  constexpr std::size_t kMostCellsSearched = 1 << 14;
  const bool isTelling = std::ranges::count_if(kinds_, holdsValue) > 1;
  std::size_t header = 0;
  std::size_t rowsOfData = 0;
  std::set<std::string_view> earlier;
  for (std::size_t i = 0; i < std::min(rows.size(), std::max<std::size_t>(kMostCellsSearched / size(), 32)); ++i) {
    const Cells cells = rows[i].cells(separator_);
    if (fits(cells)) {
      rowsOfData += valuesIn(cells) > 0 ? 1 : 0;
    } else if (isHeading(cells) && earlier.insert(rows[i].text).second && rowsOfData > 0 &&
               2 * rowsOfData < rows.size() - i && (isTelling || (size() > 1 && followsBlankLine(rows, i)))) {
      header = i;
    }
  }
  return header;
}

bool RowPattern::startsFooter(RowSpan rows, std::size_t row) const {
  const Cells cells = rows[row].cells(separator_);
  const auto label = std::ranges::find_if_not(cells, &Cell::isBlank);
  if (label == cells.end() || kindOf(*label) != CellKind::Word || startsWithSpreadsheetError(label->text)) return false;
  const bool hasValues = valuesIn(cells) > 0;
  if (followsBlankLine(rows, row) && (!fits(cells) || !hasValues || isSummary(*label))) return true;
  if (!fits(cells))
    return isSummary(*label) || (isSetting(cells) && isTyped(0)) ||
           (!hasValues && (cells.size() != size() || (isTyped(0) && size() > 1)));
  // Among named rows, a short word alone may be a name, such as Max or SD.
  const bool isShort = label->text.size() <= 3 && lowerCase(label->text) != "sum";
  return isSummary(*label) && (!isShort || (row + 1 < rows.size() && label->text.size() == 3));
}

Indices RowPattern::subtotals(RowSpan rows) const {
  Indices lines;
  if (size() < 2 || kinds_[0] == CellKind::Number) return lines;
  const auto lastOf = [&](const Row& row) {
    const Cells cells = row.cells(separator_);
    return cells[std::max<Index>(filledWidth(cells), 1) - 1].number().value_or(0);
  };
  Cells first;
  for (std::size_t row = 0, start = 0; row < rows.size(); ++row) {
    rows[row].split(separator_, first, 1);
    if (!lowerCase(first[0].text).ends_with("total")) continue;
    // "Protein, total" is a row like any other, so the sum must agree.
    double sum = 0;
    for (; start < row; ++start) sum += lastOf(rows[start]);
    if (sum != 0 && std::abs(lastOf(rows[row]) - sum) <= 1e-3 * std::abs(sum)) lines.push_back(rows[row].line);
    ++start;
  }
  return lines;
}

std::size_t RowPattern::endOfData(RowSpan rows) const {
  constexpr std::size_t kLongestFooter = 100;
  std::size_t end = rows.size();
  for (std::size_t row = rows.size(); row-- > 1 && rows.size() - row <= kLongestFooter;) {
    const Cells cells = rows[row].cells(separator_);
    if (startsFooter(rows, row)) {
      end = row;
    } else if (fits(cells) && valuesIn(cells) > 0 && !isSummary(cells[0])) {
      break;
    }
  }
  // A table of statistics is all data.
  const Cell label = rows[0].cells(separator_)[0];
  return label.text.size() > 2 && isSummary(label) ? rows.size() : end;
}

}  // namespace pdscope
