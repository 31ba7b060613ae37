#include "core/algorithms/regression/design.h"

#include <numeric>

#include "core/arrays/precision.h"
#include "core/base/memory.h"
#include "core/base/parallel.h"
#include "core/linalg/kernels.h"

namespace pdscope {
namespace {

bool holdsOnlyRounding(const SparseMatrix& values, Index j) {
  std::vector<double> entries(values.col(j).nonZeros() < values.rows() ? 1 : 0);
  for (SparseMatrix::InnerIterator entry(values, j); entry; ++entry) entries.push_back(entry.value());
  return isConstantButForRounding(Vector::Map(entries.data(), std::ssize(entries)));
}

}  // namespace

Design::Design(const Array& a, const std::vector<Columns>& indicators, Progress& progress)
    : shifts_(Vector::Zero(a.cols())), all_(a.cols()) {
  constexpr double kFillOfSparse = 0.25;
  std::iota(all_.begin(), all_.end(), 0);
  std::vector<bool> mayShift(all_.size(), true);
  for (const Columns& block : indicators) std::fill_n(mayShift.begin() + block.first, block.count, false);
  const auto* sparse = std::get_if<Array::Sparse>(&a.content);
  if (sparse != nullptr && static_cast<double>((*sparse)->nonZeros()) <
                               kFillOfSparse * static_cast<double>(a.rows()) * static_cast<double>(a.cols())) {
    takeSparse(**sparse, mayShift);
  } else {
    takeDense(*a.dense(progress), mayShift, progress);
  }
}

void Design::takeDense(const Matrix& values, const std::vector<bool>& mayShift, Progress& progress) {
  dense_ = allocateMatrix(values.rows(), values.cols());
  parallelFor(cols(), columnsPerTask(rows()), [&](Index first, Index count) {
    progress.checkpoint();
    for (Index j = first; j < first + count; ++j) {
      if (mayShift[j]) shifts_[j] = values(0, j) + (values.col(j).array() - values(0, j)).mean();
      dense_.col(j) = values.col(j).array() - shifts_[j];
      // Standardising would blow the rounding up to the size of data.
      if (mayShift[j] && isConstantButForRounding(values.col(j))) dense_.col(j).setZero();
    }
  });
}

void Design::takeSparse(const SparseMatrix& values, const std::vector<bool>& mayShift) {
  sparse_.resize(values.rows(), values.cols());
  sparse_.reserve(values.nonZeros());
  for (Index j = 0; j < cols(); ++j) {
    sparse_.startVec(j);
    if (mayShift[j] && holdsOnlyRounding(values, j)) continue;
    if (mayShift[j] && 2 * values.col(j).nonZeros() > rows()) {
      const Vector column = values.col(j);
      shifts_[j] = column[0] + (column.array() - column[0]).mean();
      for (Index i = 0; i < rows(); ++i) sparse_.insertBack(i, j) = column[i] - shifts_[j];
    } else {
      for (SparseMatrix::InnerIterator entry(values, j); entry; ++entry)
        sparse_.insertBack(entry.row(), j) = entry.value();
    }
  }
  sparse_.finalize();
}

double Design::entriesIn(IndexSpan columns) const {
  if (!isSparse()) return static_cast<double>(rows()) * static_cast<double>(columns.size());
  double entries = 0;
  for (const Index j : columns) entries += static_cast<double>(sparse_.col(j).nonZeros());
  return entries;
}

ColumnPointers Design::pointersTo(IndexSpan columns, Index firstRow) const {
  ColumnPointers pointers(columns.size());
  std::ranges::transform(columns, pointers.begin(), [&](Index j) { return &dense_(firstRow, j); });
  return pointers;
}

Matrix Design::product(IndexSpan columns, const Matrix& coefficients) const {
  Matrix out = Matrix::Zero(rows(), coefficients.cols());
  if (isSparse()) {
    parallelFor(out.cols(), 1, [&](Index k, Index /*count*/) {
      for (Index i = 0; i < coefficients.rows(); ++i) {
        if (coefficients(i, k) != 0) out.col(k) += coefficients(i, k) * sparse_.col(columns[i]);
      }
    });
    return out;
  }
  // A band of the result stays in cache, while a few columns at a time stream past it.
  constexpr Index kBand = 1152;
  constexpr Index kStreams = 8;
  parallelFor(rows(), kBand, [&](Index first, Index count) {
    const ColumnPointers sources = pointersTo(columns, first);
    std::vector<double*> targets(out.cols());
    for (Index k = 0; k < out.cols(); ++k) targets[k] = &out(first, k);
    if (out.cols() == 1) return kernels::addCombination(sources, coefficients.data(), targets[0], count);
    const Index step = rows() > kBand / 4 ? kStreams : std::ssize(sources);
    for (Index j = 0; j < std::ssize(sources); j += step)
      kernels::addCombinations(std::span(sources).subspan(j, std::min(step, std::ssize(sources) - j)),
                               &coefficients(j, 0), coefficients.rows(), targets, count);
  });
  return out;
}

Matrix Design::adjoint(IndexSpan columns, const Matrix& vectors) const {
  if (!isSparse()) return crossProduct(pointersTo(columns), columnPointers(vectors), rows());
  // Six vectors at a time, so that the sums stay in registers.
  constexpr Index kAtOnce = 6;
  Matrix out(std::ssize(columns), vectors.cols());
  Eigen::Matrix<double, kAtOnce, Eigen::Dynamic> byRow = Matrix::Zero(kAtOnce, rows());
  for (Index k = 0; k < vectors.cols(); k += kAtOnce) {
    const Index taken = std::min(kAtOnce, vectors.cols() - k);
    for (Index each = 0; each < taken; ++each) byRow.row(each) = vectors.col(k + each);
    parallelFor(out.rows(), 512, [&](Index first, Index count) {
      for (Index i = first; i < first + count; ++i) {
        Eigen::Vector<double, kAtOnce> sums = Eigen::Vector<double, kAtOnce>::Zero();
        for (SparseMatrix::InnerIterator entry(sparse_, columns[i]); entry; ++entry)
          sums += entry.value() * byRow.col(entry.row());
        for (Index each = 0; each < taken; ++each) out(i, k + each) = sums[each];
      }
    });
  }
  return out;
}

Matrix Design::adjointOfSquares(const Matrix& vectors) const {
  if (isSparse()) return sparse_.cwiseAbs2().transpose() * vectors;
  Matrix out(cols(), vectors.cols());
  parallelFor(cols(), columnsPerTask(rows()), [&](Index first, Index count) {
    out.middleRows(first, count) = crossProduct(Matrix(dense_.middleCols(first, count).cwiseAbs2()), vectors);
  });
  return out;
}

Matrix Design::gram(IndexSpan left, IndexSpan right, const Vector& weights) const {
  Matrix weighted = Matrix::Zero(rows(), std::ssize(right));
  for (Index k = 0; k < weighted.cols(); ++k) addWeighted(right[k], 1, weights, weighted.col(k));
  return adjoint(left, weighted);
}

Matrix Design::gramOfRows(IndexSpan rows, const Vector& weights) const {
  constexpr Index kRowsAtOnce = 1024;
  Matrix total = Matrix::Zero(cols(), cols());
  for (Index first = 0; first < std::ssize(rows); first += kRowsAtOnce) {
    const IndexSpan some = rows.subspan(first, std::min(kRowsAtOnce, std::ssize(rows) - first));
    const Vector roots = weights(some).cwiseSqrt();
    Matrix part(roots.size(), cols());
    for (Index j = 0; j < cols(); ++j) {
      const double* column = &dense_(0, j);
      for (Index i = 0; i < roots.size(); ++i) part(i, j) = roots[i] * column[some[i]];
    }
    const ColumnPointers columns = columnPointers(part);
    total += crossProduct(columns, columns, part.rows());
  }
  return total;
}

double Design::dot(Index j, const ConstView& v) const {
  if (!isSparse()) return kernels::dot(&dense_(0, j), v.data(), rows());
  // Two sums, since each addition must wait for the last one.
  const auto* places = sparse_.innerIndexPtr();
  const double* values = sparse_.valuePtr();
  const double* entries = v.data();
  const Index end = sparse_.outerIndexPtr()[j + 1];
  Index at = sparse_.outerIndexPtr()[j];
  double even = 0;
  double odd = 0;
  for (; at + 1 < end; at += 2) {
    even += values[at] * entries[places[at]];
    odd += values[at + 1] * entries[places[at + 1]];
  }
  return even + odd + (at < end ? values[at] * entries[places[at]] : 0);
}

double Design::squaredNorm(Index j, const Vector& weights) const {
  return isSparse() ? sparse_.col(j).cwiseAbs2().dot(weights) : dense_.col(j).cwiseAbs2().dot(weights);
}

void Design::addWeighted(Index j, double scale, const Vector& weights, View v) const {
  if (!isSparse()) {
    v += scale * weights.cwiseProduct(dense_.col(j));
    return;
  }
  const auto* places = sparse_.innerIndexPtr();
  const double* values = sparse_.valuePtr();
  const double* factors = weights.data();
  double* entries = v.data();
  for (Index at = sparse_.outerIndexPtr()[j], end = sparse_.outerIndexPtr()[j + 1]; at < end; ++at)
    entries[places[at]] += scale * factors[places[at]] * values[at];
}

}  // namespace pdscope
