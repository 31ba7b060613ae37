#include "core/operators/sparse_operator.h"

#include "core/base/parallel.h"
#include "core/linalg/products.h"

namespace pdscope {

double SparseOperator::dot(Index j, const double* y) const {
  double sum = 0;
  forEntries(j, [&](int row, double value) { sum += value * y[row]; });
  return sum;
}

void SparseOperator::add(Index j, double scale, double* out) const {
  if (scale != 0) forEntries(j, [&](int row, double value) { out[row] += scale * value; });
}

Index SparseOperator::grain() const { return columnsPerTask(static_cast<Index>(passCost()) / cols()); }

void SparseOperator::adjoint(Columns block, const ConstView& y, View out) const {
  parallelFor(block.count, grain(), [&](Index first, Index count) {
    for (Index j = first; j < first + count; ++j) out[j] = dot(block.first + j, y.data());
  });
}

void SparseOperator::addProduct(Columns block, const ConstView& t, View out) const {
  for (Index j = 0; j < block.count; ++j) add(block.first + j, t[j], out.data());
}

void SparseOperator::adjointOfPair(Columns block, DualPair& y, View out) const {
  if (block.count > rows()) return Operator::adjointOfPair(block, y, out);
  const double* v = &y.v[y.first];
  const double* u = &y.u[y.first];
  for (Index j = 0; j < block.count; ++j) {
    double ofV = 0;
    double ofU = 0;
    forEntries(block.first + j, [&](int row, double value) {
      ofV += value * v[row];
      ofU += value * u[row];
    });
    out[j] = ofV + y.k * ofU;
  }
}

void SparseOperator::addProductToPair(Columns block, const ConstView& t, double vScale, double uScale,
                                      DualPair& y) const {
  double* v = &y.v[y.first];
  double* u = &y.u[y.first];
  for (Index j = 0; j < block.count; ++j) {
    if (t[j] == 0) continue;
    forEntries(block.first + j, [v, u, ofV = vScale * t[j], ofU = uScale * t[j]](int row, double value) {
      v[row] += ofV * value;
      u[row] += ofU * value;
    });
  }
}

Matrix SparseOperator::adjointOfMany(const Matrix& ys) const {
  if (ys.cols() != 2) return Operator::adjointOfMany(ys);
  // Side by side, the two numbers of a row come from memory as one.
  const Eigen::Matrix2Xd pairs = ys.transpose();
  Matrix out(cols(), 2);
  parallelFor(cols(), grain(), [&](Index first, Index count) {
    for (Index j = first; j < first + count; ++j) {
      Eigen::Vector2d sum = Eigen::Vector2d::Zero();
      forEntries(j, [&](int row, double value) { sum += value * pairs.col(row); });
      out.row(j) = sum;
    }
  });
  return out;
}

Vector SparseOperator::adjointAt(IndexSpan columns, const ConstView& y) const {
  Vector out(std::ssize(columns));
  parallelFor(out.size(), grain(), [&](Index first, Index count) {
    for (Index i = first; i < first + count; ++i) out[i] = dot(columns[i], y.data());
  });
  return out;
}

void SparseOperator::addProductAt(IndexSpan columns, const ConstView& t, View out) const {
  for (Index i = 0; i < t.size(); ++i) add(columns[i], t[i], out.data());
}

Matrix SparseOperator::gram(IndexSpan left, IndexSpan right) const {
  Matrix out(std::ssize(left), std::ssize(right));
  thread_local Vector scattered;  // all zero between uses, so that a call does not cost m
  if (scattered.size() < rows()) scattered.setZero(rows());
  for (Index j = 0; j < out.cols(); ++j) {
    add(right[j], 1, scattered.data());
    for (Index i = 0; i < out.rows(); ++i) out(i, j) = dot(left[i], scattered.data());
    forEntries(right[j], [](int row, double) { scattered[row] = 0; });
  }
  return out;
}

OperatorStatistics SparseOperator::statistics(const Vector& b, Progress& progress) const {
  progress.report("Measuring A", 0);
  OperatorStatistics result{Vector::Zero(cols()), adjointProduct(b), nullptr};
  for (Index j = 0; j < cols(); ++j) forEntries(j, [&](int, double value) { result.columnNorms[j] += value * value; });
  result.columnNorms = result.columnNorms.cwiseSqrt();
  return result;
}

std::shared_ptr<const Operator> SparseOperator::transposed(Progress& /*progress*/) const {
  return std::make_shared<SparseOperator>(std::make_shared<const SparseMatrix>(matrix_->transpose()));
}

}  // namespace pdscope
