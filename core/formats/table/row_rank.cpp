#include "core/formats/table/row_rank.h"

#include <set>

#include "core/formats/table/cell_values.h"
#include "core/formats/table/table_layout.h"

namespace pdscope {
namespace {

// What a cell adds to the rank of its row, where a plain name adds 1.
constexpr double kWorthOfUnit = 0.9;     // which may be a name too, such as Counts
constexpr double kWorthOfCorner = 0.75;  // the blank above the names of the rows
constexpr double kWorthOfRepeat = 0.5;
constexpr double kWorthAmongUnits = 0.5;
constexpr double kWorthAmongManyNumbers = 0.75;
constexpr double kWorthAmongValues = 0.3;

// How a cell compares with the data below it.
enum class Contrast {
  Blank,
  Name,    // a word above values
  Label,   // anything above words, which tells nothing
  Slip,    // a word that was more likely meant as a number
  Gap,     // such as NA
  Quoted,  // a number in quotation marks
  Value
};

// Such as 1.2.3, 4x or <0.05.
bool isBrokenNumber(const Cell& cell) {
  const std::size_t start = cell.text.find_first_not_of("+-.<>~");
  return !cell.quoted && start != std::string_view::npos && cell.text[start] >= '0' && cell.text[start] <= '9' &&
         cell.text.find(' ') == std::string_view::npos;
}

// Such as "about 1.5"; but also "pH 7.4", so it may still be a name.
bool isRemarkedNumber(const Cell& cell) {
  const Cells words = Row{cell.text}.cells(kSpaces);
  return words.size() == 2 && cell.kind() == CellKind::Word && std::ranges::any_of(words, hasFraction);
}

Contrast contrastOf(const Cell& cell, CellKind column, const Cell& below, const RowPattern& pattern) {
  if (cell.isBlank()) return Contrast::Blank;
  if (column == CellKind::Word || column == CellKind::Blank) return Contrast::Label;
  if (cell.quoted && cell.isValue()) return Contrast::Quoted;
  const CellKind kind = pattern.kindOf(cell);
  if (kind == CellKind::Blank) return Contrast::Gap;
  if (kind == CellKind::Amount && column == kind) {
    const auto unitOf = [](const Cell& each) { return spelledValue(each.text).value_or(CellValue()).unit; };
    return unitOf(cell) == unitOf(below) ? Contrast::Value : Contrast::Label;
  }
  if (kind == CellKind::Number || kind == column || startsWithSpreadsheetError(cell.text)) return Contrast::Value;
  return kind != CellKind::Date && (isBrokenNumber(cell) || isRemarkedNumber(cell)) ? Contrast::Slip : Contrast::Name;
}

class RowRanker {
 public:
  RowRanker(const Cells& cells, const RowPattern& pattern, RowSpan below)
      : cells_(cells), pattern_(pattern), below_(below), next_(below[0].cells(pattern.separator())) {
    next_.resize(std::max(next_.size(), pattern.size()));
    for (std::size_t j = 0; j < std::min(cells.size(), pattern.size()); ++j)
      contrasts_.push_back(contrastOf(cells[j], pattern.kindAt(j), next_[j], pattern));
  }

  RowRank rank() const {
    using enum Contrast;
    const auto filled = static_cast<double>(std::ssize(contrasts_) - count(Blank));
    if (count(Value) + count(Quoted) + count(Gap) == 0 && (count(Name) > 0 || count(Slip) == 0)) return rankOfWords();
    if (count(Slip) == std::ssize(cells_) && std::ranges::all_of(cells_, isBrokenNumber)) return {.mayBeData = true};
    const bool hasNumbers = numbersAreNames();
    // A long row in order that does not fit the data is part of the header, whatever stands above it.
    if (hasNumbers && count(Value) + count(Quoted) >= kTellingLength)
      return {.rank = kWorthAmongManyNumbers * filled, .mayBeData = count(Name) == 0};
    const Index values = count(Value) + count(Quoted);
    const bool hasNames = values == 0 ? count(Name) + count(Slip) > 0 : count(Name) > values;
    return {.rank = hasNumbers || hasNames ? kWorthAmongValues * filled : 0, .mayBeData = true};
  }

 private:
  Index count(Contrast contrast) const { return std::ranges::count(contrasts_, contrast); }

  RowRank rankOfWords() const {
    const auto named = std::span(cells_).first(std::min<std::size_t>(cells_.size(), pattern_.width()));
    const auto filled = std::ssize(named) - std::ranges::count_if(named, &Cell::isBlank);
    if (2 * std::ranges::count_if(named, isUnit, &Cell::text) > filled)
      return {.rank = kWorthAmongUnits * static_cast<double>(filled), .givesUnits = true};
    double rank = named[0].isBlank() ? kWorthOfCorner : 0;
    std::set<std::string_view> seen;
    for (const Cell& cell : named) {
      if (cell.isBlank()) continue;
      // A single letter, such as V or m, is a name as often as a unit.
      rank += !seen.insert(cell.text).second              ? kWorthOfRepeat
              : cell.text.size() > 1 && isUnit(cell.text) ? kWorthOfUnit
                                                          : 1;
    }
    // Two columns look like a setting's name and value, so there a corner counts as a name.
    return {.rank = rank, .namesAll = filled == pattern_.width() || (pattern_.width() == 2 && named[0].isBlank())};
  }

  // Numbers name columns where they are quoted and the data is not, or are in order and something else agrees.
  bool numbersAreNames() const {
    const Index numbers = std::ranges::count_if(cells_, isBareNumber);
    if (numbers == 0)
      return count(Contrast::Quoted) > 0 &&
             (count(Contrast::Name) > 0 ||
              std::ranges::any_of(next_, [](const Cell& cell) { return !cell.quoted && cell.isValue(); }));
    const auto isError = [](const Cell& cell) { return startsWithSpreadsheetError(cell.text); };
    if (count(Contrast::Slip) > 0 || std::ranges::any_of(cells_, isError) || !runsOneWay(cells_)) return false;
    if (count(Contrast::Name) == 0) return headsRowNames() || isKnownSeries(numbers);
    // A few numbers are often in order by chance, and then the word is a mistake in the first row of data.
    return numbers >= kTellingLength || namesIdentifiers(cells_[0].text) ||
           (std::ranges::none_of(cells_, hasFraction) && (numbers > 2 || cells_[0].isWord()));
  }

  // Whether the first cell is what stands above the names or the numbers of rows.
  bool headsRowNames() const {
    if (!cells_[0].isBlank()) return namesIdentifiers(cells_[0].text);
    constexpr std::size_t kMostRowsSeen = 256;
    Cells first;
    const auto startsWhole = [&](const Row& row) {
      row.split(pattern_.separator(), first, 1);
      const double number = first[0].number().value_or(kNaN);
      return number == std::floor(number);
    };
    return pattern_.kindAt(0) == CellKind::Word || pattern_.kindAt(0) == CellKind::Date ||
           std::ranges::all_of(below_.first(std::min(below_.size(), kMostRowsSeen)), startsWhole);
  }

  // Years, or 0, 1, 2, … as columns without names are counted; and the data is something else.
  bool isKnownSeries(Index numbers) const {
    const auto isYear = [](const Cell& cell) {
      return cell.text.size() == 4 && cell.number() >= 1900 && cell.number() <= 2100;
    };
    if (cells_[0].isWord())
      return numbers > 1 && std::all_of(cells_.begin() + 1, cells_.end(), isYear) && !isYear(next_.back());
    for (Index j = 0; j < filledWidth(cells_); ++j) {
      if (cells_[j].text != std::to_string(j)) return false;
    }
    return numbers > 2 &&
           std::ranges::any_of(next_, [](const Cell& cell) { return cell.text.find('.') != std::string_view::npos; });
  }

  const Cells& cells_;
  const RowPattern& pattern_;
  RowSpan below_;
  Cells next_;
  std::vector<Contrast> contrasts_;
};

}  // namespace

RowRank rankRow(const Cells& cells, const RowPattern& pattern, RowSpan below) {
  return RowRanker(cells, pattern, below).rank();
}

bool runsOneWay(const Cells& cells) {
  std::vector<double> numbers;
  for (const Cell& cell : cells) {
    if (const auto number = cell.number()) numbers.push_back(*number);
  }
  return std::ranges::adjacent_find(numbers, std::greater_equal()) == numbers.end() ||
         std::ranges::adjacent_find(numbers, std::less_equal()) == numbers.end();
}

bool isBareNumber(const Cell& cell) { return !cell.quoted && cell.number(); }

bool hasFraction(const Cell& cell) { return cell.isValue() && cell.text.find_first_of(".,") != std::string_view::npos; }

}  // namespace pdscope
