#include "core/io/problems/result_file.h"

#include "core/base/error.h"
#include "core/models/presets.h"
#include "core/operators/repeated_operator.h"

namespace pdscope {
namespace {

constexpr Index kLeadingColumns = 3;
constexpr Index kQuantities = kNames<Quantity>.size();
constexpr Index kSvdColumn = kLeadingColumns + 2 * kQuantities;

// x is the vector that A multiplies. It is an image only for the preset tv, and where no matrix fixes an order.
Array shapedAnswer(const Problem& problem, const Vector& x) {
  Array array = problem.unknownsAsArray("x", x);
  const Extent& extent = problem.domain.extent;
  const bool isImage = problem.arrays.kind == ModelKind::TotalVariation || !problem.arrays.a.holdsNumbers();
  if (!isImage || problem.domain.rhsCount > 1 || extent.size() == extent.height) return array;
  Array image = Signal{.extent = extent, .samples = *std::get<Array::Dense>(array.content)}.toArray("x");
  if (array.imaginary)
    image.imaginary = std::make_shared<const Matrix>(array.imaginary->reshaped(image.rows(), image.cols()));
  return image;
}

}  // namespace

void writeResult(const std::filesystem::path& path, const Problem& problem, const Result& result, Progress& progress,
                 const ModelOptions& options) {
  const Capacity capacity = capacityOf(path);
  if (const auto& formulation = problem.arrays.formulation) {
    std::vector<Array> answer = formulation->answer(result, options);
    if (capacity != Capacity::Archive) answer.resize(1);
    return writeFile(path, answer, progress);
  }
  const Vector x = unknownsOf(problem, options, result.x);
  const std::vector<std::string>& names = problem.arrays.a.columnNames;
  if (capacity == Capacity::Table && !names.empty() && !problem.isComplex()) {
    // As in the table that A came from: a column for each unknown, under its name.
    Array row = Array::ofMatrix("x", separated(x, problem.domain.rhsCount, 1).transpose());
    row.columnNames = names;
    return writeFile(path, {row}, progress);
  }
  std::vector<Array> arrays{shapedAnswer(problem, x)};
  if (capacity != Capacity::OneArray && problem.arrays.smoothSignal && problem.domain.copies() == 1)
    arrays.push_back(Array::ofVector("signal", problem.signalOf(x)));
  if (capacity == Capacity::Archive) {
    arrays.push_back(problem.multipliersAsArray("y", result.y));
    if (!names.empty()) arrays.push_back(Array::ofLines("column_names", names));
    if (result.average.size() > 0)
      arrays.push_back(problem.unknownsAsArray("s", unknownsOf(problem, options, result.average)));
    if (std::optional<Array> intercept = problem.interceptOf(x)) arrays.push_back(std::move(*intercept));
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

void requireSoundHistory(std::vector<Record>& records) {
  const auto disordered = [](const Record& a, const Record& b) { return a.epoch >= b.epoch; };
  if (std::ranges::adjacent_find(records, disordered) != records.end()) throw InputError("a history is out of order");
  double seconds = 0;
  for (Record& record : records) {
    if (!std::isfinite(record.seconds)) throw InputError("a history has no times");
    seconds = record.seconds = std::max(seconds, record.seconds);
  }
}

}  // namespace pdscope
