#include <fmt/ranges.h>

#include "core/arrays/column_types.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/formats/table/cell_reader.h"
#include "core/formats/table/cell_values.h"
#include "core/formats/table/column_choice.h"
#include "core/formats/table/table.h"
#include "core/formats/table/table_separator.h"

namespace pdscope {
namespace {

std::string shortListOf(std::vector<std::string> items) {
  constexpr std::size_t kMostNamed = 12;
  if (const std::size_t count = items.size(); count > kMostNamed) {
    items.resize(kMostNamed);
    items.push_back(fmt::format("and {} more", count - kMostNamed));
  }
  return fmt::to_string(fmt::join(items, ", "));
}

/// Gives each chosen column its type, and makes the array.
class TableAssembler {
 public:
  TableAssembler(const TableLayout& layout, ColumnChoice choice, const TableOptions& options, Dataset& dataset,
                 Progress& progress)
      : layout_(layout),
        choice_(std::move(choice)),
        needed_(options.needed),
        dataset_(dataset),
        progress_(progress),
        rows_(std::ssize(layout.body)),
        cells_(readCells(layout, choice_.numbers, options, dataset.notes, progress)) {}

  Array assemble(std::string name) {
    sortColumns();
    noteCells();
    TablePlaces places{dataset_.path.filename().string()};
    for (const Row& row : layout_.body) places.lines.push_back(row.line);
    std::vector<std::string> names;
    for (const Index j : kept_) {
      places.columns.push_back(layout_.placeOf(choice_.numbers[j]));
      places.types.push_back(typeOf(j));
      if (!layout_.columnNames.empty()) names.push_back(headingOf(choice_.numbers[j]));
    }
    Array array = Array::ofMatrix(std::move(name), keptColumnsOf(std::move(cells_.real)));
    if (std::ranges::count(places.types, ColumnType::Complex) > 0)
      array.imaginary = std::make_shared<const Matrix>(keptColumnsOf(std::move(cells_.imaginary)));
    if (array.cols() == 1) array.shape.pop_back();
    array.storedAs = "text";
    array.columnNames = std::move(names);
    places.groupMark = cells_.groupMark;
    array.places = std::make_shared<const TablePlaces>(std::move(places));
    addTextColumns(array);
    return array;
  }

 private:
  std::string headingOf(Index column) const { return layout_.columnNames.empty() ? "" : layout_.columnNames[column]; }
  std::string captionOf(Index column) const {
    return headingOf(column).empty() ? fmt::format("column {}", layout_.placeOf(column)) : excerpt(headingOf(column));
  }
  ColumnTally tallyOf(Index j) const { return cells_.tallies.contains(j) ? cells_.tallies.at(j) : ColumnTally(); }
  Index filledIn(Index j) const { return rows_ - tallyOf(j).missing.cells; }

  /// Remarks or settings beside the data have no heading, are mostly empty, and an empty column parts them from it.
  std::vector<bool> columnsBesideTheData() const {
    const Index count = cells_.real.cols();
    std::vector<bool> isBeside(count);
    const auto isSparse = [&](Index j) { return headingOf(choice_.numbers[j]).empty() && 2 * filledIn(j) < rows_; };
    for (const Index step : {1, -1}) {
      const Index edge = step > 0 ? 0 : count - 1;
      Index parting = -1;
      Index j = edge;
      for (; j >= 0 && j < count && isSparse(j); j += step) {
        if (filledIn(j) == 0) parting = j;
      }
      for (Index k = edge; parting >= 0 && j >= 0 && j < count && k != parting + step; k += step) isBeside[k] = true;
    }
    for (Index j = 0; j < count && !layout_.columnNames.empty(); ++j)
      isBeside[j] = isBeside[j] || (isSparse(j) && filledIn(j) == 0);
    return isBeside;
  }

  [[noreturn]] void refuseStray(const Sighting& stray) const {
    const Index column = stray.column - layout_.placeOf(0);
    const bool isPredictor = !needed_.empty() && placesOfName(needed_, headingOf(column)).empty();
    throw InputError("{} is not a number. Mend it, take it as a gap with --missing, or leave out {} with --exclude{}",
                     stray.describe(), captionOf(column),
                     isPredictor ? ". If the column holds categories, fit takes it with --categories" : "");
  }

  /// A few words among numbers are mistakes.
  void sortColumns() {
    const std::vector<bool> isBeside = columnsBesideTheData();
    std::vector<std::string> beside;
    Sighting stray;
    Sighting firstText;
    for (Index j = 0; j < cells_.real.cols(); ++j) {
      const Index column = choice_.numbers[j];
      const ColumnTally tally = tallyOf(j);
      const ColumnTally::Count strays = tally.strays(rows_);
      if (isBeside[j]) {
        beside.push_back(captionOf(column));
      } else if (2 * (strays.cells - tally.misgrouped) > filledIn(j) ||
                 (strays.cells > 0 && namesIdentifiers(headingOf(column)))) {
        choice_.labels.push_back(column);
        if (firstText.line == 0) firstText = strays.first;
      } else {
        kept_.push_back(j);
        if (strays.first.isBefore(stray)) stray = strays.first;
      }
    }
    if (stray.line > 0) refuseStray(stray);
    if (kept_.empty() && firstText.line > 0)
      throw InputError("there is no column of numbers; {} is not a number", firstText.describe());
    if (kept_.empty()) throw InputError("there is no column of numbers");
    if (!beside.empty())
      dataset_.notes.push_back(
          fmt::format("Nearly empty columns beside the data were left out: {} (--columns).", shortListOf(beside)));
    std::ranges::sort(choice_.labels);
  }

  void noteCells() {
    ColumnTally::Count missing;
    std::vector<std::string> amounts;
    std::vector<std::string> marks;
    for (const Index j : kept_) {
      const ColumnTally tally = tallyOf(j);
      if (tally.missing.first.isBefore(missing.first)) missing.first = tally.missing.first;
      missing.cells += tally.missing.cells;
      const std::string_view meaning = tally.unit == "%"          ? "12% as 0.12"
                                       : tally.unit == kTruthUnit ? "true as 1, false as 0"
                                                                  : tally.unit;
      if (tally.amounts.cells > 0) amounts.push_back(fmt::format("{} ({})", captionOf(choice_.numbers[j]), meaning));
      const std::optional<double> mark = marks.empty() ? likelyMarkForMissing(cells_.real.col(j)) : std::nullopt;
      if (mark)
        marks.push_back(fmt::format("{0:g} in {1} was kept as data; if it marks a missing value, use --missing={0}.",
                                    *mark, captionOf(choice_.numbers[j])));
    }
    std::vector<std::string>& notes = dataset_.notes;
    if (!amounts.empty()) notes.push_back(fmt::format("Read as plain numbers: {}.", shortListOf(amounts)));
    if (missing.cells > 0)
      notes.push_back(fmt::format("Empty or NA cells were read as NaN: {}, the first in line {}, column {}.",
                                  missing.cells, missing.first.line, missing.first.column));
    notes.insert(notes.end(), marks.begin(), marks.end());
    if (endsWithSums())
      notes.push_back(
          fmt::format("Line {} holds the sums of the lines above but was kept as data; --take-rows {} leaves it out.",
                      layout_.body.back().line, rows_ - 1));
  }

  bool endsWithSums() const {
    const auto isSum = [&](Index j) {
      const double last = cells_.real(rows_ - 1, j);
      return std::isnan(last) ||
             (last != 0 && std::abs(cells_.real.col(j).head(rows_ - 1).sum() - last) <= 1e-6 * std::abs(last));
    };
    return rows_ > 3 && !std::isnan(cells_.real(rows_ - 1, kept_.back())) && std::ranges::all_of(kept_, isSum);
  }

  ColumnType typeOf(Index j) const {
    const ColumnTally tally = tallyOf(j);
    if (tally.complex > 0) return ColumnType::Complex;
    if (tally.amounts.cells > 0 && tally.unit == kTruthUnit) return ColumnType::Truth;
    return typeOfNumbers(headingOf(choice_.numbers[j]), cells_.real.col(j), j == kept_.front() && kept_.size() > 1);
  }

  Matrix keptColumnsOf(Matrix values) const {
    for (Index k = 0; k < std::ssize(kept_); ++k) {
      if (k != kept_[k]) values.col(k) = values.col(kept_[k]);
    }
    values.conservativeResize(Eigen::NoChange, std::ssize(kept_));
    return values;
  }

  void addTextColumns(Array& array) {
    const Indices& columns = choice_.labels;
    if (columns.empty()) return;
    std::vector<std::vector<std::string>> texts(columns.size());
    Cells cells;
    for (const Row& row : layout_.body) {
      progress_.checkpoint();
      row.split(layout_.separator, cells, columns.back() + 1);
      for (std::size_t k = 0; k < columns.size(); ++k) texts[k].push_back(cells[columns[k]].name());
    }
    std::vector<std::string> captions;
    for (std::size_t k = 0; k < columns.size(); ++k) {
      const Index column = columns[k];
      ColumnType type = typeOfText(texts[k]);
      // What only labels the rows is no category to predict from.
      if (type == ColumnType::Category && (column < layout_.labels || std::ranges::count(choice_.numbers, column) == 0))
        type = ColumnType::Text;
      if (column == 0) {
        array.rowNames = {headingOf(0)};
        array.rowNames.insert(array.rowNames.end(), texts[k].begin(), texts[k].end());
      }
      if (column == 0 && type != ColumnType::Category) {
        dataset_.notes.push_back(fmt::format("The first column{} names the rows, and was left out of the numbers.",
                                             headingOf(0).empty() ? "" : " (" + captionOf(0) + ")"));
      } else {
        captions.push_back(type == ColumnType::Text ? captionOf(column)
                                                    : fmt::format("{} ({})", captionOf(column), labelOf(type)));
      }
      const Index before = std::ranges::count_if(kept_, [&](Index j) { return choice_.numbers[j] < column; });
      array.textColumns.push_back(
          {headingOf(column), type, before, std::make_shared<const std::vector<std::string>>(std::move(texts[k]))});
    }
    if (!captions.empty())
      dataset_.notes.push_back(fmt::format("Columns of text were left out of the numbers: {}.", shortListOf(captions)));
  }

  const TableLayout& layout_;
  ColumnChoice choice_;
  const std::vector<std::string>& needed_;  ///< the response and the like
  Dataset& dataset_;
  Progress& progress_;
  Index rows_;
  TableCells cells_;
  Indices kept_;  ///< the columns of `cells_` that hold numbers
};

void noteSkippedLines(const TableRows& rows, const TableLayout& layout, Array& array, std::vector<std::string>& notes) {
  for (const Index line : rows.blankLines) {
    if (line > layout.lineAbove)
      array.blankRows.push_back(std::ranges::lower_bound(layout.body, line, {}, &Row::line) - layout.body.begin());
  }
  if (!rows.comments.empty())
    notes.push_back(
        fmt::format("Comment lines: {}, the first at line {}.", rows.comments.size(), rows.comments.front().line));
  if (!array.blankRows.empty())
    notes.push_back(fmt::format("Blank rows were skipped, not read as missing values: {}, the first at line {}.",
                                array.blankRows.size(), *std::ranges::upper_bound(rows.blankLines, layout.lineAbove)));
  if (rows.outerBlanks > 0 && layout.width == 1)
    notes.push_back(fmt::format("Empty lines at the start or the end were ignored: {}. Write NaN for a gap there.",
                                rows.outerBlanks));
}

/// The lines above the data, its first and last rows, and the footer.
std::vector<TableReading::Line> excerptOf(const TableRows& rows, const TableLayout& layout) {
  constexpr std::size_t kAtEachEnd = 40;
  constexpr std::size_t kMostCells = 200;
  using Role = TableReading::Line::Role;
  std::vector<TableReading::Line> lines;
  const auto isNear = [&](const Row& row, const Row& end) {
    return std::abs(row.line - end.line) < static_cast<Index>(kAtEachEnd);
  };
  for (const std::vector<Row>* part : {&rows.skipped, &rows.comments, &rows.content}) {
    for (std::size_t i = 0; i < part->size(); ++i) {
      const Row& row = (*part)[i];
      const bool hasBody = !layout.body.empty();
      if (i >= kAtEachEnd && i + kAtEachEnd < part->size() &&
          !(hasBody && (isNear(row, layout.body.front()) || isNear(row, layout.body.back()))))
        continue;
      const bool isData = hasBody && part == &rows.content && row.line >= layout.body.front().line &&
                          row.line <= layout.body.back().line;
      TableReading::Line line{row.line,
                              row.line == layout.headerLine ? Role::Header
                              : isData                      ? Role::Data
                                                            : Role::Skipped,
                              {}};
      if (part == &rows.content && line.role != Role::Skipped)
        line.cells.resize(std::min<std::size_t>(layout.margin, kMostCells));
      Cells cells;
      (line.role == Role::Header ? withoutCommentSign(row) : row).split(layout.separator, cells, kMostCells);
      // R writes no heading over the names of the rows.
      if (line.role == Role::Header && layout.labels > 0 && std::ssize(layout.columnNames) > 1 &&
          layout.columnNames[0].empty() && !cells[0].isBlank() && cells[0].name() == layout.columnNames[1])
        line.cells.emplace_back();
      for (const Cell& cell : cells) line.cells.push_back(cell.name());
      lines.push_back(std::move(line));
    }
  }
  std::ranges::sort(lines, {}, &TableReading::Line::number);
  return lines;
}

}  // namespace

void readTable(const std::string& text, std::string name, char separator, const TableOptions& options, Dataset& dataset,
               Progress& progress) {
  TableRows rows = splitIntoRows(text, options.skipRows.value_or(0), progress);
  TableLayout layout;
  TableReading reading;
  try {
    // Under a header, all rows may be named as comments are.
    const bool hasOnlyHeader = rows.content.size() == 1 && !rows.comments.empty() &&
                               rows.comments.front().line > rows.content[0].line &&
                               rows.content[0].cells(',')[0].kind() == CellKind::Word;
    if (separator != 0) layout.separator = separator;
    if (separator == 0 && !rows.content.empty())
      layout.separator = chooseSeparator(hasOnlyHeader ? rows.comments : rows.content, progress, options.pairs);
    findLayout(rows, options, layout, dataset.notes, progress);
    const ColumnChoice choice = chooseColumns(layout, options);
    reading.found = choice.found;
    Array array = TableAssembler(layout, choice, options, dataset, progress).assemble(name);
    noteSkippedLines(rows, layout, array, dataset.notes);
    reading.taken = array.places->columns;
    dataset.arrays = {std::move(array)};
  } catch (const InputError& error) {
    // Where the options may be to blame, or can mend it.
    if (!options.previews || (layout.body.empty() && !options.skipRows)) throw;
    dataset.arrays = {
        {std::move(name), {}, Unreadable{fmt::format("cannot be read: {}", error.what())}, nullptr, "text"}};
  }
  reading.headings.resize(layout.margin);
  reading.headings.insert(reading.headings.end(), layout.columnNames.begin(), layout.columnNames.end());
  reading.headings.resize(layout.margin + layout.width);
  if (options.previews) reading.excerpt = excerptOf(rows, layout);
  dataset.table = std::make_shared<const TableReading>(std::move(reading));
}

std::optional<std::string> checkOptionsApplied(const TableOptions& options, std::span<const Dataset> datasets) {
  const auto table = std::ranges::find_if(datasets, [](const Dataset& dataset) { return dataset.table != nullptr; });
  const bool hasOptions = options.skipRows || options.takeRows ||
                          !(options.columns + options.exclude + options.missing).empty() ||
                          options.decimal != DecimalMark::Guess;
  if (table == datasets.end())
    return hasOptions ? std::optional("warning: the options for tables have no effect here, since no file is one.")
                      : std::nullopt;
  for (const auto& [flag, list] : {std::pair("--columns", options.columns), {"--exclude", options.exclude}}) {
    for (const std::string& item : itemsOf(list)) {
      if (std::ranges::any_of(datasets, [&](const Dataset& dataset) {
            return dataset.table && std::ranges::count(dataset.table->found, item) > 0;
          }))
        continue;
      std::vector<std::string> names = table->table->headings;
      const std::size_t count = names.size();
      std::erase(names, "");
      if (std::ranges::count(names, item) > 0)
        throw InputError("{}: {} would leave no column of numbers, or change nothing", table->path.string(), flag);
      throw InputError("{}: {} names {}, which is none of its columns: {}", table->path.string(), flag, excerpt(item),
                       names.empty() ? fmt::format("1 to {}", count) : shortListOf(names));
    }
  }
  return std::nullopt;
}

}  // namespace pdscope
