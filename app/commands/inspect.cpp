#include <QJsonArray>
#include <fmt/ranges.h>

#include "app/cli/json.h"
#include "app/cli/terminal.h"
#include "app/commands/commands.h"
#include "core/formats/table/table.h"
#include "core/loading/signal_file.h"
#include "ui/media/picture_file.h"

namespace pdscope {
namespace {

std::string describe(const Array::Dense& matrix) {
  const auto values = matrix->array();
  const Index finite = values.isFinite().count();
  std::string text = "dense";
  if (finite > 0) {
    text += fmt::format(", from {:.6g} to {:.6g}", values.isFinite().select(values, kInfinity).minCoeff(),
                        values.isFinite().select(values, -kInfinity).maxCoeff());
  }
  return finite == values.size() ? text : fmt::format("{}, {} NaN or infinite", text, values.size() - finite);
}
std::string describe(const Array::Sparse& matrix) { return fmt::format("sparse, {} stored", matrix->nonZeros()); }
std::string describe(const DctRows& /*rows*/) { return "rows of the DCT, matrix-free"; }
std::string describe(const Array::Lent& /*map*/) { return "an operator"; }
std::string describe(const std::string& text) { return fmt::format("text of {} bytes", text.size()); }
std::string describe(const Unreadable& fault) { return fault.reason; }

std::string describe(const Array& array) {
  const std::string text = std::visit([](const auto& content) { return describe(content); }, array.content);
  return array.imaginary ? "complex; real part " + text : text;
}

template <class Strings>
QJsonArray toJsonArray(const Strings& strings) {
  QJsonArray list;
  for (const auto& text : strings) list.append(toQString(text));
  return list;
}

std::vector<std::string_view> typeNamesOf(const Array& array) {
  std::vector<std::string_view> names;
  if (array.places)
    std::ranges::transform(array.places->types, std::back_inserter(names),
                           [](ColumnType type) { return nameOf(type); });
  return names;
}

QJsonObject toJson(const Dataset& dataset) {
  QJsonArray arrays;
  for (const Array& array : dataset.arrays) {
    QJsonArray shape;
    for (const Index size : array.shape) shape.append(qint64{size});
    arrays.append(QJsonObject{{"name", toQString(array.name)},
                              {"shape", shape},
                              {"type", toQString(array.storedAs)},
                              {"description", toQString(describe(array))},
                              {"columns", toJsonArray(array.columnNames)},
                              {"column_types", toJsonArray(typeNamesOf(array))}});
  }
  return {{"format", toQString(dataset.format)}, {"notes", toJsonArray(dataset.notes)}, {"arrays", arrays}};
}

void print(const Dataset& dataset) {
  fmt::print("{}: {}\n", printable(dataset.path.string()), dataset.format);
  std::size_t width = 0;
  for (const Array& array : dataset.arrays) width = std::max(width, array.name.size());
  for (const Array& array : dataset.arrays) {
    fmt::print("  {:<{}}  {:<13} {:<9} {}\n", printable(array.name), width, array.shapeText(),
               printable(array.storedAs), printable(describe(array)));
    if (array.columnNames.empty()) continue;
    const auto shown = std::span(array.columnNames).first(std::min<std::size_t>(8, array.columnNames.size()));
    fmt::print("  Columns: {}{}\n", printable(fmt::to_string(fmt::join(shown, ", "))),
               shown.size() < array.columnNames.size() ? ", …, " + printable(array.columnNames.back()) : "");
  }
  for (const std::string& note : dataset.notes) fmt::print("  {}\n", printable(note));
}

class Inspect final : public Command {
 public:
  Help help() const override {
    return {"inspect", "List the arrays in a file, and how it was read", "Example:\n  pdscope inspect data.csv"};
  }

  void declare(Flags& flags) override {
    flags.text("FILE", "", file_, "A data file, or FILE:NAME for one of its arrays.", true);
    flags.flag("--json", json_, "Print one JSON object.");
    flags.group("Tables");
    flags.declare(parametersOf(table_), given_);
  }

  ExitCode run(Progress& progress) override {
    const ArrayLocation location = ArrayLocation::parse(file_);
    Dataset dataset = (ProgressLine(progress), readAnyFile(location.path, qtPictures(), progress, table_));
    if (std::optional<std::string> note = checkOptionsApplied(table_, {&dataset, 1}))
      dataset.notes.push_back(std::move(*note));
    if (!location.name.empty()) dataset.arrays = {Array(dataset.pick(location.name))};
    json_ ? printJson(toJson(dataset)) : print(dataset);
    return kSolved;
  }

 private:
  TableOptions table_;
  GivenFlags given_;
  std::string file_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> makeInspectCommand() { return std::make_unique<Inspect>(); }

}  // namespace pdscope
