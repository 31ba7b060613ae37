#include <fmt/compile.h>
#include <fmt/ranges.h>

#include <utility>

#include "core/base/error.h"
#include "core/io/atomic_file.h"
#include "core/io/disk_flush.h"
#include "core/io/table/table.h"
#include "core/io/table/table_cells.h"

namespace pdscope {
namespace {

void requireTabular(const std::filesystem::path& path, const std::vector<Array>& arrays) {
  for (const Array& array : arrays) {
    const auto refuse = [&](std::string_view cause) {
      throw InputError("cannot write {}: {} {}. Save it as .npz", path.string(), array.name, cause);
    };
    if (array.imaginary) refuse("is complex, and a table holds real numbers");
    if (array.shape.size() > 2) refuse(fmt::format("has {} axes, and a table has two", array.shape.size()));
    if (array.rows() != arrays.front().rows()) {
      refuse(fmt::format("has {} rows, but {} has {}", array.rows(), arrays.front().name, arrays.front().rows()));
    }
  }
}

std::string headerCell(std::string_view name) {
  std::string cell = name.find_first_of(kFormulaStarts) == 0 ? "\"'" : "\"";
  for (const char character : name) cell.append(character == '"' ? 2 : 1, character);
  return cell + '"';
}

std::vector<std::string> headerCells(const std::vector<Array>& arrays) {
  std::vector<std::string> cells;
  if (arrays.size() == 1 && arrays.front().columnNames.empty()) return cells;
  for (const Array& array : arrays) {
    for (Index j = 0; j < array.cols(); ++j) {
      // A blank heading would mark the column as row names.
      if (j < std::ssize(array.columnNames) && !array.columnNames[j].empty()) {
        cells.push_back(headerCell(array.columnNames[j]));
      } else {
        cells.push_back(headerCell(array.cols() == 1 ? array.name : fmt::format("{}_{}", array.name, j + 1)));
      }
    }
  }
  return cells;
}

}  // namespace

void writeTable(const std::filesystem::path& path, const std::vector<Array>& arrays, char separator,
                Progress& progress) {
  constexpr std::size_t kChunkSize = 1 << 20;
  requireTabular(path, arrays);
  AtomicFile file(path);
  std::vector<Array::Dense> blocks(arrays.size());
  std::ranges::transform(arrays, blocks.begin(), [&](const Array& array) { return array.dense(progress); });

  const std::vector<std::string>& rowNames = arrays.front().rowNames;
  const bool named = std::ssize(rowNames) == arrays.front().rows() + 1;
  std::vector<std::string> header = headerCells(arrays);
  if (named && !header.empty()) header.insert(header.begin(), headerCell(rowNames.front()));
  std::string text = header.empty() ? "" : fmt::format("{}\n", fmt::join(header, std::string(1, separator)));
  // Without a header, "1,5" could be one number and "0,1,2" could be names. One decimal point settles both.
  bool needsPoint = header.empty() && !named && arrays.front().cols() > 1;
  const Index rows = arrays.front().rows();
  for (Index i = 0; i < rows; ++i) {
    progress.report("Writing", static_cast<double>(i) / rows);
    if (named) text += headerCell(rowNames[i + 1]) + separator;
    for (const Array::Dense& block : blocks) {
      for (const double value : block->row(i)) {
        std::array<char, 32> digits{};
        text.append(digits.data(), fmt::format_to(digits.data(), FMT_COMPILE("{}"), value));
        if (std::exchange(needsPoint, false) && text.find_first_of(".en") == std::string::npos) text += ".0";
        text += separator;
      }
    }
    if (text.ends_with(separator)) text.back() = '\n';
    if (text.size() < kChunkSize) continue;
    file.append(text);
    text.clear();
  }
  file.append(text);
  flushInSteps(file.draftPath(), path, progress);
  file.commit();
}

}  // namespace pdscope
