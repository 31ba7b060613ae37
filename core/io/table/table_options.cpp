#include "core/io/table/table_options.h"

#include "core/io/table/table_cells.h"

namespace pdscope {

Parameters parametersOf(TableOptions& options) {
  Parameters all;
  declare(all, options.skipRows,
          {.key = "table/skip_rows",
           .flag = "--skip-rows N",
           .name = "the lines to skip",
           .help = "Pass over the first N lines of a table. By default, titles and settings are found and skipped.",
           .least = 0});
  declare(all, options.takeRows,
          {.key = "table/take_rows",
           .flag = "--take-rows N",
           .name = "the rows to take",
           .help = "Read N rows of data. By default, all down to a footer.",
           .least = 1});
  declare(all, options.columns,
          {.key = "table/columns",
           .flag = "--columns A,B",
           .name = "the columns to take",
           .help = "Take only these columns, in this order: names, or places from 1 such as 4 or 2-5."});
  declare(all, options.exclude,
          {.key = "table/exclude",
           .flag = "--exclude A,B",
           .name = "the columns to leave out",
           .help = "Leave out these columns, by name or by place."});
  declare(all, options.missing,
          {.key = "table/missing",
           .flag = "--missing VALUE",
           .name = "the mark for missing",
           .help = "A number or a word that stands for a missing value, such as -999; several parted by commas."});
  declare(all, options.decimal,
          {.key = "table/decimal",
           .flag = "--decimal",
           .name = "the decimal mark",
           .help = "The decimal mark of a table. The other mark then groups thousands."});
  return all;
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
