#include "core/io/workbook/workbook.h"

#include <fmt/ranges.h>

#include "core/io/table/table.h"
#include "core/io/table/table_cells.h"
#include "core/io/workbook/sheet.h"

namespace pdscope {
namespace {

// A sheet of remarks has a number or two at most.
bool holdsData(const std::string& text) {
  constexpr Index kFewestNumbers = 3;
  Index numbers = 0;
  for (std::string_view rest = text; !rest.empty() && numbers < kFewestNumbers;) {
    const std::string_view cell = rest.substr(0, rest.find_first_of("\t\n"));
    const CellKind kind = Cell{cell}.kind();
    numbers += kind == CellKind::Number || kind == CellKind::Amount ? 1 : 0;
    rest.remove_prefix(std::min(cell.size() + 1, rest.size()));
  }
  return numbers == kFewestNumbers;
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
  const std::vector<std::string> names = book->sheetNames();
  if (names.empty()) throw InputError("this office document has no sheets");
  std::size_t index = sheet.empty() ? 0 : std::ranges::find(names, sheet) - names.begin();
  if (index == names.size()) throw InputError("there is no sheet called {}, only {}", sheet, fmt::join(names, ", "));
  std::string text = book->sheet(index).text();
  for (std::size_t next = 1; sheet.empty() && next < names.size() && !holdsData(text); ++next) {
    if (std::string other = book->sheet(next).text(); holdsData(other)) {
      text = std::move(other);
      index = next;
    }
  }
  dataset.format = isExcel ? "Excel workbook" : "OpenDocument workbook";
  try {
    readTable(text, names[index], '\t', options, dataset, progress);
  } catch (const InputError& error) {
    if (!sheet.empty() || names.size() == 1) throw;
    throw InputError("sheet {}: {}. The sheets are {}; choose one as {}:SHEET", names[index], error.what(),
                     fmt::join(names, ", "), path.filename().string());
  }
  // The text's own form is not the user's.
  std::erase_if(dataset.notes, [](const std::string& note) {
    return note.starts_with("Cells are separated") || note.starts_with("Separators");
  });
  if (sheet.empty() && names.size() > 1)
    dataset.notes.insert(dataset.notes.begin(),
                         fmt::format("Read the sheet {}, of {}; choose another as {}:SHEET.", excerpt(names[index]),
                                     fmt::join(names, ", "), path.filename().string()));
  TableReading reading = *dataset.table;
  reading.sheets = names;
  reading.sheet = names[index];
  dataset.table = std::make_shared<const TableReading>(std::move(reading));
}

}  // namespace pdscope
