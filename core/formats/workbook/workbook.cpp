#include "core/formats/workbook/workbook.h"

#include <fmt/ranges.h>

#include <numeric>

#include "core/base/text.h"
#include "core/formats/table/table.h"
#include "core/formats/table/table_cells.h"
#include "core/formats/workbook/sheet.h"

namespace pdscope {
namespace {

using SheetEntries = std::vector<Workbook::Entry>;

std::string listOfSheets(const SheetEntries& entries) {
  std::vector<std::string> names;
  for (const auto& [name, isHidden] : entries) names.push_back(isHidden ? name + " (hidden)" : name);
  return fmt::to_string(fmt::join(names, ", "));
}

// The first visible one with data.
std::pair<std::size_t, Sheet> likeliestSheet(const Workbook& book, const SheetEntries& entries) {
  std::vector<std::size_t> order(entries.size());
  std::iota(order.begin(), order.end(), 0);
  if (!std::ranges::all_of(entries, &Workbook::Entry::isHidden))
    std::erase_if(order, [&](std::size_t index) { return entries[index].isHidden; });
  for (const std::size_t index : order) {
    if (Sheet sheet = book.sheet(index); sheet.holdsData()) return {index, std::move(sheet)};
  }
  return {order[0], book.sheet(order[0])};
}

// A formula in a footer, or in a column that was left out, does no harm.
void reviewFormulas(const Workbook& book, const Sheet& sheet, Dataset& dataset) {
  constexpr const char* kRemedy = "Open the workbook in a spreadsheet, recalculate it and save it";
  const std::shared_ptr<const TablePlaces> data = dataset.arrays.at(0).places;
  if (!data) return;
  const std::set<Index> columns(data->columns.begin(), data->columns.end());
  const auto isData = [&](const Sheet::Place& place) {
    return columns.contains(place.column) && std::ranges::binary_search(data->lines, place.line);
  };
  const std::vector<Sheet::Place>& absent = sheet.formulasWithoutResult();
  if (const auto first = std::ranges::find_if(absent, isData); first != absent.end())
    throw InputError("line {}, column {} is a formula without a result. {}", first->line, first->column, kRemedy);
  const std::vector<Sheet::Place> zeros = sheet.formulasAtZero();
  const auto first = std::ranges::find_if(zeros, isData);
  if (first == zeros.end()) return;
  if (book.awaitsCalculation())
    throw InputError("line {}, column {} is a formula that was never calculated, and its 0 is no result. {}",
                     first->line, first->column, kRemedy);
  if (std::ranges::count_if(zeros, isData) > 1)
    dataset.notes.push_back(
        fmt::format("warning: every formula in column {} gives 0, as it does when it was never calculated. {}.",
                    first->column, kRemedy));
}

}  // namespace

bool isWorkbook(const std::filesystem::path& path) {
  Progress progress;
  const XmlArchive archive(path, progress);
  return archive.has(kXlsxMember) || (archive.has(kOdsMember) && archive.has("mimetype"));
}

void readWorkbook(const std::filesystem::path& path, const std::string& sheet, const TableOptions& options,
                  Dataset& dataset, Progress& progress) {
  const XmlArchive archive(path, progress);
  const bool isExcel = archive.has(kXlsxMember);
  const std::unique_ptr<Workbook> book = isExcel ? openXlsx(archive) : openOds(archive);
  const SheetEntries entries = book->entries();
  if (entries.empty()) throw InputError("this office document has no sheets");
  std::vector<std::string> names(entries.size());
  std::ranges::transform(entries, names.begin(), &Workbook::Entry::name);
  const std::size_t named = std::ranges::find(names, sheet) - names.begin();
  if (!sheet.empty() && named == names.size())
    throw InputError("there is no sheet called {}, only {}", sheet, listOfSheets(entries));
  const auto [index, cells] = sheet.empty() ? likeliestSheet(*book, entries) : std::pair(named, book->sheet(named));
  dataset.format = isExcel ? "Excel workbook" : "OpenDocument workbook";
  try {
    readTable(cells.text(), names[index], '\t', options, dataset, progress);
    reviewFormulas(*book, cells, dataset);
  } catch (const InputError& error) {
    if (!sheet.empty() || names.size() == 1) throw;
    throw InputError("sheet {}: {}. The sheets are {}; choose one as {}:SHEET", names[index], error.what(),
                     listOfSheets(entries), path.filename().string());
  }
  // The text's own form is not the user's.
  std::erase_if(dataset.notes, [](const std::string& note) {
    return note.starts_with("Cells are separated") || note.starts_with("Separators");
  });
  if (std::string note = cells.noteOnErrors(); !note.empty()) dataset.notes.push_back(std::move(note));
  if (sheet.empty() && names.size() > 1)
    dataset.notes.insert(dataset.notes.begin(),
                         fmt::format("Read the sheet {}, of {}; choose another as {}:SHEET.", excerpt(names[index]),
                                     listOfSheets(entries), path.filename().string()));
  TableReading reading = *dataset.table;
  reading.sheets = names;
  reading.sheet = names[index];
  dataset.table = std::make_shared<const TableReading>(std::move(reading));
}

}  // namespace pdscope
