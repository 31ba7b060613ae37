#include "core/arrays/series_rows.h"

#include <charconv>

#include "core/arrays/dates.h"
#include "core/arrays/time_order.h"

namespace pdscope {
namespace {

using Texts = std::vector<std::string>;

// The one column of dates that runs one way, or else a day and a time of day joined by a tab.
struct DatedRows {
  std::vector<std::size_t> columns;  // of text; none for the axis
  Texts texts;
  Vector times;
};

// An axis such as 20240131 or 202401, whose steps as a number are not those of time.
std::optional<DatedRows> packedDatesOf(const Signal& series) {
  if (series.timeChannels() == 0) return std::nullopt;
  Texts texts;
  for (const double value : series.samples.head(series.extent.height)) {
    const std::string digits = fmt::format("{}", value);
    const bool isPacked =
        value == std::floor(value) && ((value > 1800e2 && value < 2101e2) || (value > 1800e4 && value < 2101e4));
    if (!isPacked) return std::nullopt;
    texts.push_back(digits.substr(0, 4) + '-' + digits.substr(4, 2) +
                    (digits.size() > 6 ? '-' + digits.substr(6) : ""));
  }
  std::optional<Vector> times = timesOfDates(texts);
  return times ? std::optional(DatedRows{{}, std::move(texts), std::move(*times)}) : std::nullopt;
}

std::optional<DatedRows> datedRowsOf(const Signal& series) {
  std::vector<std::size_t> dated;
  for (std::size_t k = 0; k < series.textColumns.size(); ++k) {
    if (series.textColumns[k].type == ColumnType::Date) dated.push_back(k);
  }
  if (dated.empty() || series.isImage()) return packedDatesOf(series);
  const Texts& first = *series.textColumns[dated[0]].cells;
  if (dated.size() > 1) {
    Texts joined = first;
    for (std::size_t i = 0; i < joined.size(); ++i) joined[i] += '\t' + (*series.textColumns[dated[1]].cells)[i];
    if (std::optional<Vector> times = timesOfDates(joined))
      return DatedRows{{dated[0], dated[1]}, std::move(joined), std::move(*times)};
  }
  std::optional<Vector> times = timesOfDates(first);
  return times ? std::optional(DatedRows{{dated[0]}, first, std::move(*times)}) : std::nullopt;
}

Vector risingAxisOf(const Signal& series) {
  return (series.timesFall() ? -1 : 1) * series.samples.head(series.extent.height);
}

// Row i moves to places[i]. A text that never changes goes through the gaps.
void spreadRows(Signal& signal, const Indices& places, Index rows) {
  Matrix all = Matrix::Constant(rows, signal.samples.size() / signal.extent.height, kNaN);
  all(IndexSpan(places), Eigen::indexing::all) = signal.samples.reshaped(signal.extent.height, all.cols());
  signal.samples = all.reshaped();
  signal.extent.height = signal.shape[0] = rows;
  for (TextColumn& column : signal.textColumns) {
    const Texts& given = *column.cells;
    const bool isConstant = std::ranges::count(given, given[0]) == std::ssize(given);
    Texts cells(rows, isConstant ? given[0] : "");
    for (std::size_t i = 0; i < places.size(); ++i) cells[places[i]] = given[i];
    column.cells = std::make_shared<const Texts>(std::move(cells));
  }
}

// Without the round-off that would show in the file, as in 0.30000000000000004.
double tidied(double time) {
  const std::string digits = fmt::format("{:.14g}", time);
  std::from_chars(digits.data(), digits.data() + digits.size(), time);
  return time;
}

void spreadOverAxis(Signal& series) {
  const std::optional<Indices> places = placesOnGrid(risingAxisOf(series));
  if (!places || places->back() < series.extent.height) return;
  spreadRows(series, *places, places->back() + 1);
  Vector& axis = series.samples;
  for (std::size_t i = 0; i + 1 < places->size(); ++i) {
    const Index from = (*places)[i];
    const Index to = (*places)[i + 1];
    for (Index row = from + 1; row < to; ++row)
      axis[row] =
          tidied(std::lerp(axis[from], axis[to], static_cast<double>(row - from) / static_cast<double>(to - from)));
  }
}

void spreadOverDates(Signal& series, const DatedRows& dated) {
  const std::optional<DateGrid> grid = gridOfDates(dated.texts);
  if (!grid || std::ssize(grid->texts) == series.extent.height) return;
  spreadRows(series, grid->places, std::ssize(grid->texts));
  for (Index row = 0; row < series.extent.height && dated.columns.empty(); ++row) {
    std::string digits = grid->texts[row];
    std::erase(digits, '-');
    std::from_chars(digits.data(), digits.data() + digits.size(), series.samples[row]);
  }
  for (const std::size_t k : dated.columns) {
    Texts cells = grid->texts;
    for (std::string& cell : cells) {
      if (dated.columns.size() > 1)
        cell = k == dated.columns[0] ? cell.substr(0, cell.find('\t')) : cell.substr(cell.find('\t') + 1);
    }
    series.textColumns[k].cells = std::make_shared<const Texts>(std::move(cells));
  }
}

void takeBlankRowsAsGaps(Signal& signal, const Indices& blankRows, std::vector<std::string>& notes) {
  const Index rows = signal.extent.height;
  // Some programs end each line twice. In one column, that cannot be told from gaps.
  const bool isDoubleSpaced = rows > 2 && signal.extent.size() > rows && std::ssize(blankRows) + 1 >= rows &&
                              std::ranges::adjacent_find(blankRows) == blankRows.end();
  if (blankRows.empty() || isDoubleSpaced) return;
  std::erase_if(notes, [](const std::string& note) { return note.starts_with("Blank rows"); });
  notes.push_back(fmt::format("Blank rows were taken as missing samples: {}.", blankRows.size()));
  Indices places(rows);
  for (Index row = 0; row < rows; ++row)
    places[row] = row + (std::ranges::upper_bound(blankRows, row) - blankRows.begin());
  spreadRows(signal, places, rows + std::ssize(blankRows));
}

}  // namespace

std::optional<Vector> unevenTimesOf(const Signal& series) {
  const std::optional<DatedRows> dated = datedRowsOf(series);
  if (!dated && series.timeChannels() > 0) {
    const Vector times = risingAxisOf(series);
    return unevennessOf(times) > 1.001 ? std::optional(times) : std::nullopt;
  }
  // Months count as even steps.
  return dated && unevennessOf(dated->times) > 1.11 ? std::optional(dated->times) : std::nullopt;
}

void restoreAbsentRows(Signal& signal, const Indices& blankRows, std::vector<std::string>& notes) {
  const Index given = signal.extent.height;
  const std::optional<DatedRows> dated = datedRowsOf(signal);
  const bool hasDates = std::ranges::count(signal.textColumns, ColumnType::Date, &TextColumn::type) > 0;
  if (!dated && hasDates && !signal.isImage() && given > 2 && rowsInTimeOrder(signal).empty())
    notes.emplace_back("The dates repeat, or do not run one way, so the rows are taken as they stand, at even steps.");
  if (!hasDates && signal.timeChannels() == 0) return takeBlankRowsAsGaps(signal, blankRows, notes);
  if (dated) {
    spreadOverDates(signal, *dated);
  } else if (!hasDates) {
    spreadOverAxis(signal);
  }
  if (signal.extent.height > given)
    notes.push_back(
        fmt::format("Rows that are absent from the regular steps of time were put in as gaps: {}. To take the rows as "
                    "they stand, leave out the times with --exclude.",
                    signal.extent.height - given));
}

}  // namespace pdscope
