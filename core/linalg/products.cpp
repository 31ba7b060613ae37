#include "core/linalg/products.h"

#include "core/base/parallel.h"
#include "core/linalg/kernels.h"

namespace pdscope {
namespace {

// The lower half of the Gram matrix of a few long columns. Tiles would read each column from memory several times, and
// be too few to share; a band of rows stays in the cache.
Matrix gramByBands(const ColumnPointers& columns, Index size) {
  constexpr Index kBand = 256;
  constexpr Index kStrip = 12;
  constexpr Index kParts = 8;  // fixed, so that the sum does not depend on the number of threads
  const Index count = std::ssize(columns);
  const Index height = (size / kParts / kBand + 1) * kBand;
  Matrix parts = Matrix::Zero(count * count, kParts);
  parallelFor(size, height, [&](Index first, Index rows) {
    ColumnPointers band(count);
    for (Index top = first; top < first + rows; top += kBand) {
      std::ranges::transform(columns, band.begin(), [&](const double* column) { return column + top; });
      for (Index j = 0; j < count; j += kStrip) {
        const auto rest = std::span(band).subspan(j);
        kernels::addDots(rest, rest.first(std::min(kStrip, count - j)), std::min(kBand, first + rows - top),
                         &parts(j + j * count, first / height), count);
      }
    }
  });
  return parts.rowwise().sum().reshaped(count, count);
}

}  // namespace

ColumnPointers columnPointers(const ConstMatrixView& matrix) {
  ColumnPointers pointers(matrix.cols());
  for (Index j = 0; j < matrix.cols(); ++j) pointers[j] = matrix.data() + j * matrix.outerStride();
  return pointers;
}

Matrix crossProduct(const ColumnPointers& left, const ColumnPointers& right, Index size) {
  const bool symmetric = &left == &right;
  constexpr Index kMostColumnsForBands = 256;
  constexpr Index kFewestRowsForBands = 8192;
  if (symmetric && std::ssize(left) <= kMostColumnsForBands && size >= kFewestRowsForBands)
    return gramByBands(left, size).selfadjointView<Eigen::Lower>();
  Matrix out = Matrix::Zero(std::ssize(left), std::ssize(right));
  constexpr Index kTile = 48;
  const Index tileRows = (out.rows() + kTile - 1) / kTile;
  const Index tileCols = (out.cols() + kTile - 1) / kTile;
  const Index tilesPerTask = columnsPerTask(size * std::min(out.cols(), kTile)) / kTile;
  parallelFor(tileRows * tileCols, tilesPerTask, [&](Index first, Index count) {
    for (Index tile = first; tile < first + count; ++tile) {
      const Index row = tile / tileCols * kTile;
      const Index col = tile % tileCols * kTile;
      if (symmetric && col > row) continue;
      kernels::addDots(std::span(left).subspan(row, std::min(kTile, out.rows() - row)),
                       std::span(right).subspan(col, std::min(kTile, out.cols() - col)), size, &out(row, col),
                       out.rows());
    }
  });
  if (symmetric) out.triangularView<Eigen::StrictlyUpper>() = out.transpose();
  return out;
}

Matrix crossProduct(const ConstMatrixView& left, const ConstMatrixView& right) {
  return crossProduct(columnPointers(left), columnPointers(right), left.rows());
}

void addMatrixProduct(const ConstMatrixView& left, const ConstMatrixView& right, MatrixView out) {
  constexpr Index kBand = 256;
  if (out.rows() >= 3 * kBand && out.cols() > 4) {
    // By bands of rows, so that a tall `left` is read once and not once for every few columns.
    parallelFor(out.rows(), kBand, [&](Index first, Index count) {
      std::vector<double*> targets(out.cols());
      for (Index j = 0; j < out.cols(); ++j) targets[j] = &out(first, j);
      kernels::addCombinations(columnPointers(left.middleRows(first, count)), right.data(), right.outerStride(),
                               targets, count);
    });
    return;
  }
  const ColumnPointers columns = columnPointers(left);
  parallelFor(out.cols(), std::max<Index>(16, columnsPerTask(left.size() / 16)), [&](Index first, Index count) {
    std::vector<double*> targets(count);
    for (Index j = 0; j < count; ++j) targets[j] = out.data() + (first + j) * out.outerStride();
    kernels::addCombinations(columns, right.data() + first * right.outerStride(), right.outerStride(), targets,
                             out.rows());
  });
}

Matrix matrixProduct(const ConstMatrixView& left, const ConstMatrixView& right) {
  Matrix out = Matrix::Zero(left.rows(), right.cols());
  addMatrixProduct(left, right, out);
  return out;
}

}  // namespace pdscope
