#include "core/loading/overlay_file.h"

#include <fmt/ranges.h>

#include "core/base/text.h"
#include "core/formats/byte_source.h"
#include "core/formats/files.h"
#include "core/formats/table/table.h"
#include "core/formats/text_encoding.h"

namespace pdscope {
namespace {

constexpr std::array kOverlayAxes{"epoch", "passes", "seconds"};

// "Signal error" and signal_error are one name.
std::string plainHeading(const std::string& heading) {
  std::string name = lowerCase(std::string(withoutOuterSpace(heading)));
  std::ranges::replace(name, ' ', '_');
  return name == "epochs" ? "epoch" : name;
}

// A script writes the header before its first row, and the reader of tables wants a row.
Array headerAlone(std::string_view line) {
  Array table = Array::ofMatrix("", Matrix());
  for (std::size_t start = 0; start < line.size();) {
    const std::size_t end = std::min(line.find_first_of(",;\t \"", start), line.size());
    table.columnNames.emplace_back(line.substr(start, end - start));
    start = end + 1;
  }
  return table;
}

Array overlayTable(const std::string& text, Progress& progress) {
  if (const std::string_view body = withoutOuterSpace(text); body.find_first_of("\r\n") == std::string_view::npos)
    return headerAlone(body);
  Dataset dataset;
  try {
    readTable(text, "overlay", 0, {.missing = "missing,nothing"}, dataset, progress);  // as Julia writes them
  } catch (const InputError& error) {
    // The remedy that follows names flags for the problem's tables, which do not act on an overlay.
    const std::string_view message = error.what();
    throw InputError("{}", message.substr(0, message.find(". Mend it")));
  }
  return dataset.arrays.at(0);
}

Array wholeRowsOf(const std::string& text, Overlay::LastLine lastLine, Progress& progress) {
  const std::size_t end = text.find_last_of("\r\n");
  if (end == std::string::npos || withoutOuterSpace(std::string_view(text).substr(end)).empty())
    return overlayTable(text, progress);
  Array ended = overlayTable(text.substr(0, end + 1), progress);
  if (lastLine == Overlay::LastLine::IfEnded) return ended;
  try {
    Array all = overlayTable(text, progress);
    const bool isWhole = (ended.rows() == 0 || all.columnNames == ended.columnNames) &&
                         all.rows() == ended.rows() + 1 &&
                         !std::isnan(all.dense(progress)->bottomRightCorner(1, 1).value());
    return isWhole ? all : ended;
  } catch (const InputError&) {
    return ended;
  }
}

Overlay overlayOf(const Array& table, Progress& progress) {
  std::map<std::string, Index> places;
  for (Index j = 0; const std::string& heading : table.columnNames) places.emplace(plainHeading(heading), j++);
  std::vector<std::string> measures;
  measures.reserve(kNames<Quantity>.size());
  for (const auto& quantity : kNames<Quantity>) measures.emplace_back(quantity.name);
  const auto has = [&](const std::string& name) { return places.contains(name) || places.contains("average_" + name); };
  if (std::ranges::none_of(kOverlayAxes, has) || std::ranges::none_of(measures, has))
    throw InputError("an overlay needs a header that names one or more of {}, and one or more of {}. {}",
                     fmt::join(kOverlayAxes, ", "), fmt::join(measures, ", "),
                     places.empty() ? "This table has no header"
                                    : fmt::format("This table has {}", fmt::join(table.columnNames, ", ")));

  Overlay overlay{.hasEpochs = places.contains("epoch")};
  if (table.rows() == 0) return overlay;
  const Array::Dense cells = table.dense(progress);
  for (Index row = 0; row < cells->rows(); ++row) {
    const auto cell = [&](const std::string& name) {
      return places.contains(name) ? (*cells)(row, places.at(name)) : kNaN;
    };
    for (const char* axis : kOverlayAxes) {
      if (places.contains(axis) &&
          !(cell(axis) >= (row > 0 ? (*cells)(row - 1, places.at(axis)) : 0) && cell(axis) < 1e15))
        throw InputError("line {}: {} must be a number that starts at 0 or more, and never falls",
                         table.places->lines.at(row), axis);
    }
    Record& record = overlay.records.emplace_back(
        Record{overlay.hasEpochs ? std::llround(cell("epoch")) : row, cell("seconds"), cell("sigma")});
    record.passes = cell(places.contains("passes") ? "passes" : "epoch");
    record.svds = cell("svds");
    for (const auto& [quantity, name, label] : kNames<Quantity>) {
      record.x[quantity] = cell(std::string(name));
      record.average[quantity] = cell("average_" + std::string(name));
    }
  }
  return overlay;
}

}  // namespace

Vector Overlay::latestX(std::filesystem::path curve, const Problem& problem, Progress& progress) {
  std::error_code unreadable;
  const ProblemArrays& arrays = problem.arrays;
  if (!std::filesystem::exists(curve.replace_extension(".x.npy"), unreadable) || arrays.formulation ||
      arrays.measurement || arrays.prior.value_or("l1") != "l1")
    return {};
  try {
    return problem.unknownsIn(readFile(curve, progress).arrays.at(0), "x", progress);
  } catch (const InputError&) {
    return {};  // the curve is of use without it
  }
}

Overlay Overlay::read(const std::filesystem::path& path, Progress& progress, LastLine lastLine) {
  return naming(path.string(), [&] {
    std::vector<std::string> notes;
    const std::string text = decodeText(FileSource(path).readAll(progress), notes, progress);
    return overlayOf(wholeRowsOf(text, lastLine, progress), progress);
  });
}

}  // namespace pdscope
