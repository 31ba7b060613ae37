#include "core/operators/operator.h"

#include "core/base/memory.h"
#include "core/base/parallel.h"
#include "core/linalg/kernels.h"
#include "core/operators/dense_operator.h"

namespace pdscope {

void Operator::adjointOfPair(Columns block, DualPair& y, View out) const {
  y.scratch = y.ofV(rows()) + y.k * y.ofU(rows());
  adjoint(block, y.scratch, out);
}

void Operator::addProductToPair(Columns block, const ConstView& t, double vScale, double uScale, DualPair& y) const {
  y.scratch.setZero(rows());
  addProduct(block, t, y.scratch);
  kernels::addToPair(y.scratch.data(), vScale, &y.v[y.first], uScale, &y.u[y.first], rows());
}

Matrix Operator::adjointOfMany(const Matrix& ys) const {
  Matrix out(cols(), ys.cols());
  for (Index i = 0; i < ys.cols(); ++i) adjoint(all(), ys.col(i), out.col(i));
  return out;
}

Vector Operator::adjointAt(IndexSpan columns, const ConstView& y) const {
  Vector out(std::ssize(columns));
  if (isTransform()) {
    const Vector full = adjointProduct(y);
    for (Index i = 0; i < out.size(); ++i) out[i] = full[columns[i]];
  } else {
    for (Index i = 0; i < out.size(); ++i) adjoint({columns[i], 1}, y, out.segment(i, 1));
  }
  return out;
}

void Operator::addProductAt(IndexSpan columns, const ConstView& t, View out) const {
  if (isTransform()) {
    Vector full = Vector::Zero(cols());
    for (Index i = 0; i < t.size(); ++i) full[columns[i]] += t[i];
    addProduct(all(), full, out);
  } else {
    for (Index i = 0; i < t.size(); ++i) addProduct({columns[i], 1}, t.segment(i, 1), out);
  }
}

Matrix Operator::gram(IndexSpan left, IndexSpan right) const {
  if (left.size() < right.size()) return gram(right, left).transpose();
  Matrix out(std::ssize(left), std::ssize(right));
  for (Index j = 0; j < out.cols(); ++j) out.col(j) = adjointAt(left, column(right[j]));
  return out;
}

double Operator::gramCost(Index left, Index right) const {
  if (isTransform()) return 2 * passCost() * static_cast<double>(std::min(left, right));
  return kCostInCache * passCost() / static_cast<double>(cols()) * static_cast<double>(left * right);
}

OperatorStatistics Operator::statistics(const Vector& b, Progress& progress) const {
  OperatorStatistics result{Vector(cols()), adjointProduct(b), nullptr};
  for (Index j = 0; j < cols(); ++j) {
    progress.report("Measuring A", static_cast<double>(j) / cols());
    result.columnNorms[j] = column(j).norm();
  }
  return result;
}

Vector Operator::product(const ConstView& x) const {
  Vector out = Vector::Zero(rows());
  addProduct(all(), x, out);
  return out;
}

Vector Operator::adjointProduct(const ConstView& y) const {
  Vector out(cols());
  adjoint(all(), y, out);
  return out;
}

Vector Operator::column(Index j) const {
  Vector out = Vector::Zero(rows());
  addProduct({j, 1}, Vector::Ones(1), out);
  return out;
}

Matrix Operator::toDense(Progress& progress) const {
  Matrix out = allocateMatrix(rows(), cols());
  for (Index j = 0; j < cols(); ++j) {
    progress.report("Forming the matrix", static_cast<double>(j) / cols());
    out.col(j) = column(j);
  }
  return out;
}

bool Operator::canTranspose() const {
  return !isTransform() && static_cast<double>(rows()) * static_cast<double>(cols()) <= 4 * passCost();
}

std::shared_ptr<const Operator> Operator::transposed(Progress& progress) const {
  constexpr Index kStrip = 32;
  Matrix out = allocateMatrix(cols(), rows());
  parallelFor(cols(), kStrip, [&](Index first, Index count) {
    progress.report("Copying the rows of A", static_cast<double>(first) / cols());
    Matrix strip(rows(), count);
    for (Index j = 0; j < count; ++j) strip.col(j) = column(first + j);
    out.middleRows(first, count) = strip.transpose();
  });
  return std::make_shared<DenseOperator>(std::move(out));
}

}  // namespace pdscope
