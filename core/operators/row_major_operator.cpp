#include "core/operators/row_major_operator.h"

#include <numeric>

#include "core/base/parallel.h"
#include "core/linalg/kernels.h"
#include "core/operators/quantized_matrix.h"

namespace pdscope {
namespace {

// Products take this many columns at a time, so that temporary copies stay small.
constexpr Index kColumnsAtOnce = 128;
// 10 MB. More would make a large matrix quicker too, but a caller lends a matrix in order to save memory.
constexpr Index kMostKeptNumbers = 1'250'000;

}  // namespace

void RowMajorOperator::adjoint(Columns block, const ConstView& y, View out) const {
  out.setZero();
  if (block.count == cols()) return transposed_.addProduct(transposed_.all(), y, out);
  if (block.count > 1) return kernels::addCombination(partsOfRows(block), y.data(), out.data(), block.count);
  denseColumns({&block.first, 1}).adjoint({0, 1}, y, out);
}

void RowMajorOperator::addProduct(Columns block, const ConstView& t, View out) const {
  if (block.count == 1) return addProductAt({&block.first, 1}, t, out);
  if (block.count == cols()) {
    out += transposed_.adjointProduct(t);
    return;
  }
  const double* weights = t.data();
  kernels::addDots(partsOfRows(block), {&weights, 1}, block.count, out.data(), 0);
}

Vector RowMajorOperator::adjointAt(IndexSpan columns, const ConstView& y) const {
  Vector out(std::ssize(columns));
  for (Index first = 0; first < out.size(); first += kColumnsAtOnce) {
    const Index count = std::min(kColumnsAtOnce, out.size() - first);
    // The solvers check most of these columns only once, so they are not worth keeping.
    denseColumns(columns.subspan(first, count), false).adjoint({0, count}, y, out.segment(first, count));
  }
  return out;
}

void RowMajorOperator::addProductAt(IndexSpan columns, const ConstView& t, View out) const {
  Indices used = supportOf(t);
  const Vector weights = t(used);
  for (Index& k : used) k = columns[k];
  for (Index first = 0; first < weights.size(); first += kColumnsAtOnce) {
    const Index count = std::min(kColumnsAtOnce, weights.size() - first);
    denseColumns(IndexSpan(used).subspan(first, count)).addProduct({0, count}, weights.segment(first, count), out);
  }
}

Matrix RowMajorOperator::copyOf(IndexSpan columns) const {
  constexpr Index kRowsAtOnce = 8;  // a cache line of the copy
  Matrix copy(rows(), std::ssize(columns));
  parallelFor(rows(), kRowsAtOnce * columnsPerTask(kRowsAtOnce * copy.cols()), [&](Index top, Index count) {
    for (Index first = top; first < top + count; first += kRowsAtOnce) {
      for (Index k = 0; k < copy.cols(); ++k) {
        for (Index i = first; i < std::min(first + kRowsAtOnce, top + count); ++i) copy(i, k) = byRows_(columns[k], i);
      }
    }
  });
  return copy;
}

DenseOperator RowMajorOperator::denseColumns(IndexSpan columns, bool mayKeep) const {
  ColumnPointers pointers(columns.size());
  Indices lacking;
  std::unique_lock lock(mutex_);
  for (std::size_t k = 0; k < columns.size(); ++k) {
    pointers[k] = copies_[columns[k]];
    if (pointers[k] == nullptr) lacking.push_back(columns[k]);
  }
  if (lacking.empty()) return {std::move(pointers), rows(), nullptr};
  lock.unlock();
  auto fresh = std::make_shared<const Matrix>(copyOf(lacking));
  lock.lock();
  const bool keeps = mayKeep && keptColumns_ + fresh->cols() <= kMostKeptNumbers / rows();
  if (keeps) {
    kept_.push_back(fresh);
    keptColumns_ += fresh->cols();
  }
  for (Index k = 0, next = 0; k < std::ssize(columns); ++k) {
    if (pointers[k] != nullptr) continue;
    pointers[k] = fresh->col(next++).data();
    if (keeps) copies_[columns[k]] = pointers[k];
  }
  return {std::move(pointers), rows(), std::move(fresh)};
}

Matrix RowMajorOperator::gram(IndexSpan left, IndexSpan right) const {
  const DenseOperator ofLeft = denseColumns(left, false);
  if (std::ranges::equal(left, right)) return crossProduct(ofLeft.columns(), ofLeft.columns(), rows());
  return crossProduct(ofLeft.columns(), denseColumns(right, false).columns(), rows());
}

OperatorStatistics RowMajorOperator::statistics(const Vector& b, Progress& progress) const {
  const auto quantized =
      QuantizedMatrix::pays(rows(), cols()) ? std::make_shared<QuantizedMatrix>(rows(), cols()) : nullptr;
  OperatorStatistics result{Vector(cols()), Vector(cols()), quantized};
  parallelFor(cols(), columnsPerTask(rows()), [&](Index first, Index count) {
    progress.report("Measuring A", static_cast<double>(first) / static_cast<double>(cols()));
    Indices columns(count);
    std::iota(columns.begin(), columns.end(), first);
    const Matrix tile = copyOf(columns);
    for (Index k = 0; k < count; ++k) measureColumn(first + k, &tile(0, k), b, result, quantized.get());
  });
  return result;
}

}  // namespace pdscope
