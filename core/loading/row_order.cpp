#include "core/loading/row_order.h"

#include "core/arrays/column_types.h"
#include "core/arrays/dates.h"

namespace pdscope {

bool holdsTimes(const TableColumn& column) { return column.type == ColumnType::Date || isHeadingOfTimes(column.name); }

bool isInTimeOrder(const TableColumns& columns, const TableColumn& column) {
  if (!column.holdsWords()) {
    std::vector<double> times;
    for (const double time : columns.valuesOf(column)) {
      if (!std::isnan(time) && (times.empty() || time != times.back())) times.push_back(time);
    }
    return isAxis(Vector::Map(times.data(), std::ssize(times)));
  }
  std::vector<std::string> dates;
  for (Index row = 0; row < std::ssize(*column.cells); ++row) {
    std::string date = columns.wordAt(column, row);
    if (!date.empty() && (dates.empty() || date != dates.back())) dates.push_back(std::move(date));
  }
  if (column.type == ColumnType::Date) return timesOfDates(dates).has_value();
  // Such as 2020Q1 or 2020-W05.
  return dates.size() > 2 && std::ranges::is_sorted(dates) &&
         std::ranges::all_of(dates, [](const std::string& date) { return date[0] >= '0' && date[0] <= '9'; });
}

}  // namespace pdscope
