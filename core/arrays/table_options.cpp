#include "core/arrays/table_options.h"

namespace pdscope {

Parameters parametersOf(TableOptions& options) {
  Parameters all;
  declare(all, options.skipRows,
          {.key = "table/skip_rows",
           .flag = "--skip-rows N",
           .name = "the lines to skip",
           .help = "Pass over the first N lines of a table. By default, titles and settings are found and skipped.",
           .caption = "Skip lines",
           .least = 0});
  declare(all, options.takeRows,
          {.key = "table/take_rows",
           .flag = "--take-rows N",
           .name = "the rows to take",
           .help = "Read N rows of data. By default, all down to a footer.",
           .caption = "Take rows",
           .least = 1});
  declare(all, options.columns,
          {.key = "table/columns",
           .flag = "--columns A,B",
           .name = "the columns to take",
           .help = "Take only these columns, in this order: names, or places from 1 such as 4 or 2-5.",
           .caption = "Only columns"});
  declare(all, options.exclude,
          {.key = "table/exclude",
           .flag = "--exclude A,B",
           .name = "the columns to leave out",
           .help = "Leave out these columns, by name or by place.",
           .caption = "Leave out"});
  declare(all, options.missing,
          {.key = "table/missing",
           .flag = "--missing VALUE",
           .name = "the mark for missing",
           .help = "A number or a word that stands for a missing value, such as -999; several parted by commas.",
           .caption = "Missing is"});
  declare(all, options.decimal,
          {.key = "table/decimal",
           .flag = "--decimal",
           .name = "the decimal mark",
           .help = "The decimal mark of a table. The other mark then groups thousands.",
           .caption = "Decimal mark"});
  return all;
}

}  // namespace pdscope
