#include "core/models/problem_file.h"

#include <fmt/ranges.h>

#include "core/base/error.h"
#include "core/base/memory.h"
#include "core/models/preparation.h"
#include "core/models/rpca/split_file.h"

namespace pdscope {
namespace {

constexpr std::string_view kBasisMember = "signal_basis";
constexpr std::string_view kNamesMember = "column_names";  // one a line
constexpr Index kLeadingColumns = 3;
constexpr Index kQuantities = kNames<Quantity>.size();
constexpr Index kSvdColumn = kLeadingColumns + 2 * kQuantities;

class Files {
 public:
  Files(std::vector<Dataset> known, Progress& progress) : datasets_(std::move(known)), progress_(progress) {}

  /// The reference lasts until the next call.
  const Dataset& open(const std::filesystem::path& path) {
    auto found = std::ranges::find(datasets_, path, &Dataset::path);
    if (found == datasets_.end()) found = datasets_.insert(found, readFile(path, progress_));
    return *found;
  }

  std::vector<std::string> notes() const {
    std::vector<std::string> all;
    for (const Dataset& dataset : datasets_) {
      for (const auto& note : dataset.notes) all.push_back(dataset.path.filename().string() + ": " + note);
    }
    return all;
  }

 private:
  std::vector<Dataset> datasets_;
  Progress& progress_;
};

std::optional<Array> findArray(Files& files, const ProblemSource& source, const std::optional<ArrayLocation>& location,
                               std::initializer_list<std::string_view> names) {
  if (location) return files.open(location->path).pick(location->name);
  if (source.file.empty()) return std::nullopt;
  for (const std::string_view name : names) {
    if (const Array* array = files.open(source.file).find(name)) return *array;
  }
  return std::nullopt;
}

[[noreturn]] void refuseWithout(std::string_view role, Files& files, const ProblemSource& source) {
  if (source.file.empty()) throw InputError("{0} is missing: give a problem file, or -{0} FILE", role);
  const Dataset& dataset = files.open(source.file);
  if (dataset.arrays.size() == 1) {
    throw InputError(
        "{}: holds one array, and a problem needs A and b. Give them with -A and -b, or name the column "
        "of a table that is b with --response. To split it into low rank and sparse, add --model rpca; to fill in a "
        "signal, use recover",
        source.file.string());
  }
  std::vector<std::string> names;
  for (const Array& array : dataset.arrays) names.push_back(array.name);
  throw InputError("{0}: has no array named {1}, only: {2}. Pick one with -{1} FILE:NAME", source.file.string(), role,
                   fmt::join(names, ", "));
}

std::pair<Array, Array> splitTable(const Dataset& dataset, const std::string& response, Progress& progress) {
  const Array& table = dataset.pick("");
  auto names = table.columnNames;
  const auto found = std::ranges::find(names, response);
  if (std::ranges::count(names, response) != 1) {
    const auto shown = std::span(names).first(std::min<std::size_t>(names.size(), 8));
    throw InputError("{}: needs exactly one column named \"{}\"; its header is: {}{}", dataset.path.string(), response,
                     names.empty() ? "missing" : fmt::to_string(fmt::join(shown, ", ")),
                     shown.size() < names.size() ? ", …" : "");
  }
  const Index at = found - names.begin();
  const auto cells = table.dense(progress);
  Matrix others = allocateMatrix(cells->rows(), cells->cols() - 1);
  others.leftCols(at) = cells->leftCols(at);
  others.rightCols(others.cols() - at) = cells->rightCols(others.cols() - at);
  Array a = Array::ofMatrix("A", std::move(others));
  names.erase(found);
  a.columnNames = std::move(names);
  return {std::move(a), Array::ofVector("b", cells->col(at))};
}

bool hasSeveralColumns(const Array& array) {
  return array.holdsNumbers() && !array.imaginary && array.shape.size() == 2 && array.rows() > 1 && array.cols() > 1;
}

void pickRightHandSide(ProblemArrays& problem, Index column, Progress& progress) {
  const Index count = hasSeveralColumns(problem.b) ? problem.b.cols() : 1;
  if (column == 0 && count > 1) {
    throw InputError("{}: b is {}, which is {} right-hand sides. Pick one with --column, from 1 to {}", problem.name,
                     problem.b.shapeText(), count, count);
  }
  if (column < 0 || column > count) throw InputError("{}: b has no column {}, only {}", problem.name, column, count);
  if (count == 1) return;
  problem.b = Array::ofVector("b", problem.b.dense(progress)->col(column - 1));
  if (problem.truth && hasSeveralColumns(*problem.truth) && problem.truth->cols() == count) {
    problem.truth = Array::ofVector("x_true", problem.truth->dense(progress)->col(column - 1));
  }
  problem.name += fmt::format(", column {}", column);
}

Array renamed(Array array, std::string name) {
  array.name = std::move(name);
  return array;
}

void appendNames(std::vector<Array>& arrays, const Array& a) {
  if (!a.columnNames.empty()) arrays.push_back(Array::ofLines(std::string(kNamesMember), a.columnNames));
}

void takeNames(const Array& member, Array& a) {
  std::vector<std::string> names = member.lines();
  if (a.holdsNumbers() && std::ssize(names) == a.cols()) a.columnNames = std::move(names);
}

ModelKind modelKindOf(Files& files, const ProblemSource& source) {
  if (source.model) return *source.model;
  if (source.m || source.frameHeight > 0 || source.frameAxis) return ModelKind::RobustPca;
  if (source.file.empty() || source.a || source.b || !source.response.empty()) return ModelKind::BasisPursuit;
  const Dataset& dataset = files.open(source.file);
  const bool isVideo =
      dataset.arrays.size() == 1 && dataset.arrays[0].shape.size() == 3 && !dataset.format.starts_with("Picture");
  return isVideo || (dataset.find("M") != nullptr && dataset.find("A") == nullptr) ? ModelKind::RobustPca
                                                                                   : ModelKind::BasisPursuit;
}

ProblemArrays readSplit(Files& files, const ProblemSource& source, Progress& progress) {
  if (!source.m && source.file.empty()) throw InputError("M is missing: give a file, or -M FILE");
  std::optional<Array> truth = findArray(files, source, source.truth, {"L_true"});
  const Dataset& dataset = files.open(source.m ? source.m->path : source.file);
  const Array* m = source.m && !source.m->name.empty() ? &dataset.pick(source.m->name) : matrixToSplit(dataset);
  if (m == nullptr) refuseWithout("M", files, {.file = dataset.path});
  ProblemArrays problem = splitProblem(*m, dataset, source, std::move(truth), progress);
  const std::vector<std::string> notes = files.notes();
  problem.notes.insert(problem.notes.begin(), notes.begin(), notes.end());
  return problem;
}

}  // namespace

ProblemArrays readProblem(const ProblemSource& source, Progress& progress, std::vector<Dataset> known) {
  Files files(std::move(known), progress);
  if (const auto sampling = source.file.empty() ? nullptr : Sampling::find(files.open(source.file), progress)) {
    return {.name = source.file.filename().string(), .a = {}, .b = {}, .sampling = sampling};
  }
  if (modelKindOf(files, source) == ModelKind::RobustPca) return readSplit(files, source, progress);
  std::optional<Array> a;
  std::optional<Array> b;
  if (source.response.empty()) {
    a = findArray(files, source, source.a, {"A"});
    b = findArray(files, source, source.b, {"b", "B"});
  } else {
    if (source.file.empty() || source.a || source.b) throw InputError("--response needs a table, and no -A or -b");
    std::tie(a, b) = splitTable(files.open(source.file), source.response, progress);
  }
  if (!a) refuseWithout("A", files, source);
  if (!b) refuseWithout("b", files, source);

  const auto fileOf = [&](const auto& location) {
    return (location ? location->path : source.file).filename().string();
  };
  ProblemArrays problem{fileOf(source.a), *a, *b, findArray(files, source, source.truth, {"x_true"}),
                        findArray(files, source, source.weights, {"weights"})};
  if (fileOf(source.b) != problem.name) problem.name += " and " + fileOf(source.b);
  if (const auto basis = findArray(files, source, std::nullopt, {kBasisMember})) {
    const auto* text = std::get_if<std::string>(&basis->content);
    problem.smoothSignal = text != nullptr && *text == "dct";
  }
  if (const auto names = findArray(files, source, std::nullopt, {kNamesMember})) takeNames(*names, problem.a);
  problem.notes = files.notes();
  pickRightHandSide(problem, source.column, progress);
  if (source.transpose) transposeMatrix(problem, progress);
  if (source.centre) centreColumns(problem, progress);
  if (source.scale) scaleColumns(problem, progress);
  return problem;
}

std::vector<Array> arraysOf(const ProblemArrays& problem) {
  if (problem.sampling) return problem.sampling->arrays();
  if (problem.formulation) return problem.formulation->arrays();
  std::vector<Array> arrays{renamed(problem.a, "A"), renamed(problem.b, "b")};
  if (problem.truth) arrays.push_back(renamed(*problem.truth, "x_true"));
  if (problem.weights) arrays.push_back(renamed(*problem.weights, "weights"));
  appendNames(arrays, problem.a);
  if (problem.smoothSignal) arrays.push_back(Array::ofText(std::string(kBasisMember), "dct"));
  return arrays;
}

void writeResult(const std::filesystem::path& path, const Problem& problem, const Result& result, Progress& progress,
                 const ModelOptions& options) {
  const Capacity capacity = capacityOf(path);
  if (const auto& formulation = problem.arrays.formulation) {
    std::vector<Array> answer = formulation->answer(result, options);
    if (capacity != Capacity::Archive) answer.resize(1);
    return writeFile(path, answer, progress);
  }
  if (const auto& names = problem.arrays.a.columnNames; capacity == Capacity::Table && !names.empty()) {
    // As in the table that A came from: a column for each unknown, under its name.
    Array row = Array::ofMatrix("x", result.x.transpose());
    row.columnNames = names;
    return writeFile(path, {row}, progress);
  }
  std::vector<Array> arrays{Array::ofVector("x", result.x)};
  if (capacity != Capacity::OneArray && problem.arrays.smoothSignal) {
    arrays.push_back(Array::ofVector("signal", problem.signalOf(result.x)));
  }
  if (capacity == Capacity::Archive) {
    arrays.push_back(Array::ofVector("y", result.y));
    appendNames(arrays, problem.arrays.a);
    if (result.average.size() > 0) arrays.push_back(Array::ofVector("s", result.average));
  }
  writeFile(path, arrays, progress);
}

Array historyTable(std::span<const Record> records) {
  const bool withSvds = !records.empty() && !std::isnan(records.back().svds);
  Matrix cells(std::ssize(records), kSvdColumn + (withSvds ? 1 : 0));
  for (Index row = 0; row < cells.rows(); ++row) {
    const Record& record = records[row];
    cells.row(row).head(kLeadingColumns) << static_cast<double>(record.epoch), record.seconds, record.sigma;
    if (withSvds) cells(row, kSvdColumn) = record.svds;
    for (Index q = 0; q < kQuantities; ++q) {
      cells(row, kLeadingColumns + q) = record.x[static_cast<Quantity>(q)];
      cells(row, kLeadingColumns + kQuantities + q) = record.average[static_cast<Quantity>(q)];
    }
  }
  Array table = Array::ofMatrix("history", std::move(cells));
  table.columnNames = {"epoch", "seconds", "sigma"};
  for (const char* prefix : {"", "average_"}) {
    for (const auto& quantity : kNames<Quantity>) table.columnNames.push_back(prefix + std::string(quantity.name));
  }
  if (withSvds) table.columnNames.emplace_back("svds");
  return table;
}

std::vector<Record> recordsOf(const Matrix& table) {
  if (table.cols() < kSvdColumn) throw InputError("a history has too few columns");
  std::vector<Record> records(table.rows());
  for (Index row = 0; row < table.rows(); ++row) {
    if (!(table(row, 0) >= 0 && table(row, 0) < 1e18)) throw InputError("row {} of a history has no epoch", row + 1);
    Record& record = records[row] = {static_cast<Index>(table(row, 0)), table(row, 1), table(row, 2)};
    if (table.cols() > kSvdColumn) record.svds = table(row, kSvdColumn);
    for (Index q = 0; q < kQuantities; ++q) {
      record.x[static_cast<Quantity>(q)] = table(row, kLeadingColumns + q);
      record.average[static_cast<Quantity>(q)] = table(row, kLeadingColumns + kQuantities + q);
    }
  }
  return records;
}

}  // namespace pdscope
