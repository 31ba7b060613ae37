#include <fmt/compile.h>
#include <fmt/ranges.h>

#include <utility>

#include "core/base/error.h"
#include "core/formats/atomic_file.h"
#include "core/formats/disk_flush.h"
#include "core/formats/table/table.h"
#include "core/formats/table/table_cells.h"

namespace pdscope {
namespace {

void requireTabular(const std::filesystem::path& path, const std::vector<Array>& arrays) {
  for (const Array& array : arrays) {
    const auto refuse = [&](std::string_view cause) {
      throw InputError("cannot write {}: {} {}. Save it as .npz", path.string(), array.name, cause);
    };

    if (array.shape.size() > 2) refuse(fmt::format("has {} axes, and a table has two", array.shape.size()));
    if (array.rows() != arrays.front().rows()) {
      refuse(fmt::format("has {} rows, but {} has {}", array.rows(), arrays.front().name, arrays.front().rows()));
    }
  }
}

std::string headerCell(const std::string& name) {
  return inQuotes(name.find_first_of(kFormulaStarts) == 0 ? "'" + name : name);
}

// The columns of text that go with the first array.
std::vector<TextColumn> textColumnsOf(const Array& array) {
  const auto fits = [&](const TextColumn& column) {
    return std::ssize(*column.cells) == array.rows() && column.before <= array.cols();
  };
  if (!array.textColumns.empty() && std::ranges::all_of(array.textColumns, fits)) return array.textColumns;
  if (std::ssize(array.rowNames) != array.rows() + 1) return {};
  return {
      {.name = array.rowNames[0],
       .cells = std::make_shared<const std::vector<std::string>>(array.rowNames.begin() + 1, array.rowNames.end())}};
}

void appendNumber(std::string& text, double value) {
  std::array<char, 32> digits{};
  text.append(digits.data(), fmt::format_to(digits.data(), FMT_COMPILE("{}"), value));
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

  const std::vector<TextColumn> texts = textColumnsOf(arrays.front());
  std::vector<std::string> header = headerCells(arrays);
  for (std::size_t k = 0; k < texts.size() && !header.empty(); ++k)
    header.insert(header.begin() + std::min<Index>(texts[k].before + static_cast<Index>(k), std::ssize(header)),
                  headerCell(texts[k].name));
  std::string text = header.empty() ? "" : fmt::format("{}\n", fmt::join(header, std::string(1, separator)));
  // Without a header, "1,5" could be one number, and "0" or "0,1,2" could be names. One decimal point settles both.
  bool needsPoint = header.empty() && texts.empty();
  const Index rows = arrays.front().rows();
  for (Index i = 0; i < rows; ++i) {
    progress.report("Writing", static_cast<double>(i) / rows);
    auto next = texts.begin();
    const auto appendTexts = [&](Index before) {
      for (; next != texts.end() && next->before <= before; ++next) text += headerCell((*next->cells)[i]) + separator;
    };
    for (std::size_t k = 0; k < blocks.size(); ++k) {
      for (Index j = 0; j < blocks[k]->cols(); ++j) {
        appendTexts(j);
        appendNumber(text, (*blocks[k])(i, j));
        if (std::exchange(needsPoint, false) && text.find_first_of(".en") == std::string::npos &&
            (arrays.front().cols() > 1 || text == "0"))
          text += ".0";
        if (const Array::Dense& imaginary = arrays[k].imaginary) {
          if (!std::signbit((*imaginary)(i, j))) text += '+';
          appendNumber(text, (*imaginary)(i, j));
          text += 'j';
        }
        text += separator;
      }
      appendTexts(blocks[k]->cols());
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
