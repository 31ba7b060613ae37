#include "core/arrays/sparse_assembly.h"

#include <numeric>

#include "core/base/error.h"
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

SparseEntries::SparseEntries(Indices shape, Index most, bool complex) : shape_(std::move(shape)), complex_(complex) {
  if (std::max({shape_[0], shape_[1], most}) >= kMostSparseIndices) {
    throw InputError("the rows, columns and non-zeros of a sparse matrix must each stay below {}", kMostSparseIndices);
  }
  requireMemory((complex ? 44.0 : 36.0) * most + 8.0 * shape_[1], "the sparse matrix");
  for (std::vector<double>* list : {&rows_, &cols_, &real_}) list->reserve(most);
  if (complex) imaginary_.reserve(most);
}

void SparseEntries::add(Index row, Index column, std::complex<double> value) {
  rows_.push_back(static_cast<double>(row));
  cols_.push_back(static_cast<double>(column));
  real_.push_back(value.real());
  if (complex_) imaginary_.push_back(value.imag());
}

Array SparseEntries::assemble(Progress& progress) const {
  Array array{"", shape_, sparseFromEntries(shape_, rows_, cols_, real_, progress), nullptr, "sparse float64"};
  if (!complex_) return array;
  array.storedAs = "sparse complex float64";
  try {
    array.imaginary = Array{"", shape_, sparseFromEntries(shape_, rows_, cols_, imaginary_, progress)}.dense(progress);
  } catch (const InputError& error) {
    array.content = Unreadable{fmt::format("is complex, and imaginary parts are kept dense: {}", error.what())};
  }
  return array;
}

Array::Sparse withAllPlaces(const Array::Sparse& real, const Array::Dense& imaginary) {
  if (!imaginary && real->isCompressed()) return real;
  const auto matrix = std::make_shared<SparseMatrix>(*real);
  if (imaginary) {
    SparseMatrix places = imaginary->sparseView();
    places.coeffs().setZero();
    *matrix += places;
  }
  matrix->makeCompressed();
  return matrix;
}

}  // namespace pdscope
