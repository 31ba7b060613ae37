#include "core/arrays/time_order.h"

#include <numeric>

#include "core/arrays/dates.h"

namespace pdscope {
namespace {

std::optional<Vector> timesInAnyOrder(const Signal& series) {
  std::vector<std::string> dates;
  // A day and a time of day may have a column each.
  for (Index used = 0; const TextColumn& column : series.textColumns) {
    if (column.type != ColumnType::Date || used++ == 2) continue;
    if (!dates.empty() && timesOfDates(dates)) break;
    std::vector<std::string> joined = *column.cells;
    for (std::size_t i = 0; i < dates.size(); ++i) joined[i] = dates[i] + ' ' + joined[i];
    if (dates.empty() || isDate(joined[0])) dates = std::move(joined);
  }
  if (!dates.empty()) return timesOfDates(dates) ? std::nullopt : timesOfUnsortedDates(dates);
  if (series.extent.channels < 2 || series.channelNames.empty() || !isHeadingOfTimes(series.channelNames[0]) ||
      series.timeChannels() > 0)
    return std::nullopt;
  return series.samples.head(series.extent.height);
}

}  // namespace

Indices rowsInTimeOrder(const Signal& series) {
  const std::optional<Vector> times =
      series.isImage() || series.extent.height < 3 ? std::nullopt : timesInAnyOrder(series);
  if (!times || !times->allFinite()) return {};
  Indices rows(times->size());
  std::iota(rows.begin(), rows.end(), 0);
  const auto timeOf = [&](Index row) { return (*times)[row]; };
  std::ranges::sort(rows, {}, timeOf);
  if (std::ranges::adjacent_find(rows, {}, timeOf) != rows.end() || std::ranges::is_sorted(rows)) rows.clear();
  return rows;
}

Signal withRowsInOrder(Signal series, const Indices& rows) {
  auto table = series.samples.reshaped(series.extent.height, series.extent.channels);
  table = Matrix(Matrix(table)(IndexSpan(rows), Eigen::indexing::all));
  for (TextColumn& column : series.textColumns) {
    std::vector<std::string> cells;
    cells.reserve(rows.size());
    for (const Index row : rows) cells.push_back((*column.cells)[row]);
    column.cells = std::make_shared<const std::vector<std::string>>(std::move(cells));
  }
  return series;
}

Signal inFileOrder(Signal series) {
  const Indices fileRows = std::exchange(series.fileRows, {});
  if (fileRows.empty()) return series;
  Indices rows(fileRows.size());
  for (Index place = 0; const Index row : fileRows) rows[row] = place++;
  return withRowsInOrder(std::move(series), rows);
}

}  // namespace pdscope
