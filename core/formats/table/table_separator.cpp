#include "core/formats/table/table_separator.h"

#include "core/base/error.h"
#include "core/base/text.h"

namespace pdscope {
namespace {

/// The share of numbers among the cells, or 0 when `separator` leaves most rows of numbers whole.
double fitOf(char separator, RowSpan rows, const Progress& progress) {
  Index numbers = 0;
  Index words = 0;
  Index rowsSplit = 0;
  Index rowsWhole = 0;
  for (const Row& row : rows) {
    progress.checkpoint();
    const Cells cells = row.cells(separator);
    const Index wordsInRow = std::ranges::count(cells, CellKind::Word, &Cell::kind);
    const Index found = std::ssize(cells) - std::ranges::count_if(cells, &Cell::isBlank) - wordsInRow;
    if (found == 0) continue;
    numbers += found;
    words += wordsInRow;
    ++(cells.size() > 1 ? rowsSplit : rowsWhole);
  }
  return rowsSplit > 0 && rowsSplit >= rowsWhole ? static_cast<double>(numbers) / (numbers + words) : 0;
}

/// Whether `separator` leaves `other` within words in most rows, as commas do to a;b;1,5. Such words would be taken
/// for a column of text.
bool swallows(char separator, char other, RowSpan rows) {
  const auto holdsOther = [&](const Cell& cell) {
    return !cell.quoted && cell.kind() == CellKind::Word && cell.text.find(other) != std::string_view::npos;
  };
  const auto affected = [&](const Row& row) { return std::ranges::any_of(row.cells(separator), holdsOther); };
  const auto splitsOffNumber = [&](const Row& row) { return std::ranges::any_of(row.cells(other), &Cell::isValue); };
  const Index count =
      std::ranges::count_if(rows, [&](const Row& row) { return affected(row) && splitsOffNumber(row); });
  return 2 * count >= std::ssize(rows);
}

/// Whether rows such as "1,5" are single numbers rather than pairs.
bool commasAreDecimal(RowSpan rows, const Progress& progress) {
  const auto isOneNumber = [&](const Row& row) {
    progress.checkpoint();
    const Cells cells = row.cells(';');
    return cells.size() == 1 && (cells.front().number() || cells.front().isMissingMark());
  };
  const auto isFooter = [](const Row& row) { return row.cells(',').front().kind() == CellKind::Word; };
  while (rows.size() > 1 && isFooter(rows.back())) rows = rows.first(rows.size() - 1);
  if (!isOneNumber(rows.back())) return false;
  const auto first = std::ranges::find_if(rows, [](const Row& row) { return row.cells(',').back().isValue(); });
  const RowSpan body(first, rows.end());
  if (body.empty() || !std::ranges::all_of(body, isOneNumber)) return false;
  if (first != rows.begin() && std::prev(first)->cells(',').size() == 2) return false;

  const auto hasPaddedFraction = [&](const Row& row) {
    progress.checkpoint();
    const Cells cells = row.cells(',');
    return cells.size() == 2 && (cells[0].text == "-0" || (cells[1].text.size() > 1 && cells[1].text[0] == '0'));
  };
  if (first != rows.begin() || std::ranges::any_of(body, hasPaddedFraction)) return true;
  throw InputError(
      "line {}: {} may be one number with a decimal comma, or two numbers. Add a first line that names the columns, "
      "such as x or x,y",
      first->line, excerpt(first->text));
}

}  // namespace

char chooseSeparator(RowSpan rows, const Progress& progress, bool pairs) {
  // Spread over the later half, which has no settings, and more data than footer.
  constexpr std::size_t kSampleSize = 16;
  const std::size_t stride = std::max<std::size_t>(rows.size() / (2 * kSampleSize), 1);
  std::vector<Row> sample;
  for (std::size_t k = 0; k < std::min(rows.size(), kSampleSize); ++k)
    sample.push_back(rows[rows.size() - 1 - k * stride]);
  char best = kSpaces;
  double bestFit = 0;
  for (const char separator : {'\t', ';', '|', ',', kSpaces}) {
    // Between tabs, a space is part of a cell.
    if (separator == kSpaces && best == '\t') break;
    if (const double fit = fitOf(separator, sample, progress);
        fit > bestFit && (bestFit == 0 || !swallows(separator, best, sample))) {
      best = separator;
      bestFit = fit;
    }
  }
  return best == ',' && !pairs && commasAreDecimal(rows, progress) ? kSpaces : best;
}

std::string_view separatorName(char separator) {
  switch (separator) {
    case '\t':
      return "tabs";
    case ';':
      return "semicolons";
    case '|':
      return "vertical bars";
    case ',':
      return "commas";
    default:
      return "spaces";
  }
}

}  // namespace pdscope
