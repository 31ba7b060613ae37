#include "core/problem/history.h"

namespace pdscope {
namespace {

constexpr Index kLeadingColumns = 3;
constexpr Index kQuantities = kNames<Quantity>.size();
constexpr Index kSvdColumn = kLeadingColumns + 2 * kQuantities;

}  // namespace

Array historyTable(std::span<const Record> records) {
  const bool withSvds = !records.empty() && !std::isnan(records.back().svds);
  Matrix cells(std::ssize(records), kSvdColumn + (withSvds ? 2 : 1));
  for (Index row = 0; row < cells.rows(); ++row) {
    const Record& record = records[row];
    cells.row(row).head(kLeadingColumns) << static_cast<double>(record.epoch), record.seconds, record.sigma;
    if (withSvds) cells(row, kSvdColumn) = record.svds;
    cells(row, cells.cols() - 1) = record.passes;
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
  table.columnNames.emplace_back("passes");
  return table;
}

std::vector<Record> recordsOf(const Matrix& table, bool hasPasses) {
  const Index before = table.cols() - (hasPasses ? 1 : 0);
  if (before < kSvdColumn) throw InputError("a history has too few columns");
  std::vector<Record> records(table.rows());
  for (Index row = 0; row < table.rows(); ++row) {
    if (!(table(row, 0) >= 0 && table(row, 0) < 1e18)) throw InputError("row {} of a history has no epoch", row + 1);
    Record& record = records[row] = {static_cast<Index>(table(row, 0)), table(row, 1), table(row, 2)};
    if (before > kSvdColumn) record.svds = table(row, kSvdColumn);
    if (hasPasses) record.passes = table(row, before);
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
