#include "core/io/sparse_assembly.h"

#include <numeric>

#include "core/base/memory.h"

namespace pdscope {
namespace {

using StorageIndex = SparseMatrix::StorageIndex;

constexpr const char* kStage = "Reading a sparse matrix";
constexpr Index kReportEvery = 1 << 12;

/// Sorts each column by row, and closes the gaps that summing repeated entries leaves.
void tidyColumns(SparseMatrix& matrix, Progress& progress) {
  StorageIndex* starts = matrix.outerIndexPtr();
  StorageIndex* rows = matrix.innerIndexPtr();
  double* values = matrix.valuePtr();
  std::vector<std::pair<StorageIndex, double>> column;
  const auto byRow = [](const auto& a, const auto& b) { return a.first < b.first; };
  StorageIndex kept = 0;
  for (Index j = 0; j < matrix.cols(); ++j) {
    progress.report(kStage, 0.75 + 0.25 * static_cast<double>(j) / matrix.cols());
    column.clear();
    for (StorageIndex k = starts[j]; k < starts[j + 1]; ++k) column.emplace_back(rows[k], values[k]);
    if (!std::ranges::is_sorted(column, byRow)) std::sort(column.begin(), column.end(), byRow);
    starts[j] = kept;
    for (const auto& [row, value] : column) {
      if (kept > starts[j] && rows[kept - 1] == row) {
        values[kept - 1] += value;
      } else {
        rows[kept] = row;
        values[kept++] = value;
      }
    }
  }
  starts[matrix.cols()] = kept;
  matrix.resizeNonZeros(kept);
}

}  // namespace

Array::Sparse sparseFromEntries(const Indices& shape, std::span<const double> rows, std::span<const double> cols,
                                std::span<const double> values, Progress& progress) {
  const Index count = std::ssize(values);
  const auto matrix = std::make_shared<SparseMatrix>(shape[0], shape[1]);
  matrix->resizeNonZeros(count);
  preferHugePages(matrix->valuePtr(), count * sizeof(double));
  preferHugePages(matrix->innerIndexPtr(), count * sizeof(StorageIndex));
  StorageIndex* starts = matrix->outerIndexPtr();
  for (Index k = 0; k < count; ++k) {
    if (k % kReportEvery == 0) progress.report(kStage, 0.25 * static_cast<double>(k) / count);
    ++starts[static_cast<Index>(cols[k]) + 1];
  }
  std::partial_sum(starts, starts + shape[1] + 1, starts);
  std::vector<StorageIndex> next(starts, starts + shape[1]);
  for (Index k = 0; k < count; ++k) {
    // The first entries touch fresh memory all over, which is slow.
    if (k < kReportEvery || k % kReportEvery == 0) progress.report(kStage, 0.25 + 0.5 * static_cast<double>(k) / count);
    const StorageIndex at = next[static_cast<Index>(cols[k])]++;
    matrix->innerIndexPtr()[at] = static_cast<StorageIndex>(rows[k]);
    matrix->valuePtr()[at] = values[k];
  }
  tidyColumns(*matrix, progress);
  return matrix;
}

}  // namespace pdscope
