#include "core/operators/row_major_operator.h"

#include <numeric>

#include "core/base/parallel.h"
#include "core/linalg/kernels.h"
#include "core/operators/quantized_matrix.h"

namespace pdscope {

void RowMajorOperator::adjoint(Columns block, const ConstView& y, View out) const {
  out.setZero();
  if (block.count == cols()) return transposed_.addProduct(transposed_.all(), y, out);
  if (block.count > 1) return kernels::addCombination(partsOfRows(block), y.data(), out.data(), block.count);
  out[0] = byRows_.row(block.first).dot(y);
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
  Vector out = Vector::Zero(std::ssize(columns));
  for (Index i = 0; i < rows(); ++i) {
    for (Index k = 0; k < out.size(); ++k) out[k] += y[i] * byRows_(columns[k], i);
  }
  return out;
}

void RowMajorOperator::addProductAt(IndexSpan columns, const ConstView& t, View out) const {
  const Indices used = supportOf(t);
  for (Index i = 0; i < rows() && !used.empty(); ++i) {
    double sum = 0;
    for (const Index k : used) sum += t[k] * byRows_(columns[k], i);
    out[i] += sum;
  }
}

Matrix RowMajorOperator::copyOf(IndexSpan columns) const {
  constexpr Index kRowsAtOnce = 8;  // a cache line of the copy
  Matrix copy(rows(), std::ssize(columns));
  for (Index first = 0; first < rows(); first += kRowsAtOnce) {
    for (Index k = 0; k < copy.cols(); ++k) {
      for (Index i = first; i < std::min(first + kRowsAtOnce, rows()); ++i) copy(i, k) = byRows_(columns[k], i);
    }
  }
  return copy;
}

Matrix RowMajorOperator::gram(IndexSpan left, IndexSpan right) const {
  const Matrix ofLeft = copyOf(left);
  return std::ranges::equal(left, right) ? crossProduct(ofLeft, ofLeft) : crossProduct(ofLeft, copyOf(right));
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
