#include "core/operators/dense_operator.h"

#include "core/base/parallel.h"
#include "core/linalg/kernels.h"
#include "core/operators/quantized_matrix.h"

namespace pdscope {
namespace {

// A few long columns, such as the non-zeros of one step, are still worth sharing between two cores.
Index grainFor(Index columns, Index rows) {
  return std::min(columnsPerTask(rows), std::max(columnsPerTask(4 * rows), (columns + 7) / 8 * 4));
}

}  // namespace

ColumnPointers DenseOperator::pointersTo(IndexSpan columns) const {
  ColumnPointers pointers(columns.size());
  std::ranges::transform(columns, pointers.begin(), [this](Index j) { return columns_[j]; });
  return pointers;
}

void DenseOperator::dots(std::span<const double* const> columns, const double* y, View out) const {
  if (columns.size() == 1) {
    out[0] = kernels::dot(columns[0], y, rows());
    return;
  }
  out.setZero();
  parallelFor(out.size(), grainFor(out.size(), rows()), [&](Index first, Index count) {
    kernels::addDots(columns.subspan(first, count), {&y, 1}, rows(), &out[first], 0);
  });
}

void DenseOperator::combine(std::span<const double* const> columns, const ConstView& t, View out) const {
  ColumnPointers used;
  std::vector<double> weights;
  for (Index j = 0; j < t.size(); ++j) {
    if (t[j] == 0) continue;
    used.push_back(columns[j]);
    weights.push_back(t[j]);
  }
  // Each piece sums its own columns, split as in dots() so that a core tends to find them in its cache.
  const Index count = std::ssize(used);
  const Index grain = std::max(grainFor(count, rows()), count / 8 + 1);
  if (count <= grain) return kernels::addCombination(used, weights.data(), out.data(), rows());
  Matrix parts = Matrix::Zero(rows(), (count + grain - 1) / grain);
  parallelFor(count, grain, [&](Index first, Index size) {
    kernels::addCombination(std::span(used).subspan(first, size), &weights[first], &parts(0, first / grain), rows());
  });
  for (const auto& part : parts.colwise()) out += part;
}

void DenseOperator::adjoint(Columns block, const ConstView& y, View out) const {
  dots(std::span(columns_).subspan(block.first, block.count), y.data(), out);
}

void DenseOperator::addProduct(Columns block, const ConstView& t, View out) const {
  const auto columns = std::span(columns_).subspan(block.first, block.count);
  if (block.count == 1) return kernels::addCombination(columns, t.data(), out.data(), rows());
  combine(columns, t, out);
}

void DenseOperator::adjointOfPair(Columns block, DualPair& y, View out) const {
  if (block.count > 1) return Operator::adjointOfPair(block, y, out);
  out[0] = kernels::dotWithSum(columns_[block.first], &y.v[y.first], y.k, &y.u[y.first], rows());
}

void DenseOperator::addProductToPair(Columns block, const ConstView& t, double vScale, double uScale,
                                     DualPair& y) const {
  if (block.count > 1) return Operator::addProductToPair(block, t, vScale, uScale, y);
  kernels::addToPair(columns_[block.first], vScale * t[0], &y.v[y.first], uScale * t[0], &y.u[y.first], rows());
}

Matrix DenseOperator::adjointOfMany(const Matrix& ys) const {
  return crossProduct(columns_, columnPointers(ys), rows());
}

Vector DenseOperator::adjointAt(IndexSpan columns, const ConstView& y) const {
  Vector out(std::ssize(columns));
  dots(pointersTo(columns), y.data(), out);
  return out;
}

void DenseOperator::addProductAt(IndexSpan columns, const ConstView& t, View out) const {
  combine(pointersTo(columns), t, out);
}

Matrix DenseOperator::gram(IndexSpan left, IndexSpan right) const {
  const ColumnPointers pointers = pointersTo(left);
  if (std::ranges::equal(left, right)) return crossProduct(pointers, pointers, rows());
  return crossProduct(pointers, pointersTo(right), rows());
}

OperatorStatistics DenseOperator::statistics(const Vector& b, Progress& progress) const {
  const auto quantized =
      QuantizedMatrix::pays(rows(), cols()) ? std::make_shared<QuantizedMatrix>(rows(), cols()) : nullptr;
  OperatorStatistics result{Vector(cols()), Vector(cols()), quantized};
  // Large pieces, so that two threads seldom wait on the first touch of one huge page.
  parallelFor(cols(), 16 * columnsPerTask(rows()), [&](Index first, Index count) {
    progress.report("Measuring A", static_cast<double>(first) / cols());
    for (Index j = first; j < first + count; ++j) measureColumn(j, columns_[j], b, result, quantized.get());
  });
  return result;
}

void measureColumn(Index j, const double* column, const Vector& b, OperatorStatistics& statistics,
                   QuantizedMatrix* quantized) {
  const auto summary = kernels::summarize(column, b.data(), b.size());
  statistics.columnNorms[j] = std::sqrt(summary.squaredNorm);
  statistics.correlation[j] = summary.dot;
  if (quantized != nullptr && std::isfinite(summary.squaredNorm)) quantized->setColumn(j, column, summary.maxAbs);
}

}  // namespace pdscope
