#include "core/linalg/singular.h"

#include <Eigen/Eigenvalues>

#include <numeric>
#include <stdexcept>

#include "core/base/parallel.h"
#include "core/linalg/cholesky.h"
#include "core/linalg/kernels.h"
#include "core/linalg/orthonormal.h"

namespace pdscope {
namespace {

// As shares of the largest singular value: what one Gram matrix gives to eight digits, and what is rounding.
constexpr double kTrusted = 1e-4;
constexpr double kRoundingShare = 1e-13;

Matrix gramOf(const ConstMatrixView& tall) {
  const ColumnPointers columns = columnPointers(tall);
  return crossProduct(columns, columns, tall.rows());
}

// One implicit QR step with Wilkinson's shift, on the rows from `first` to `last` of a tridiagonal matrix.
void chaseBulge(Vector& diagonal, Vector& beside, Index first, Index last, Matrix& vectors) {
  const double half = (diagonal[last - 1] - diagonal[last]) / 2;
  const double edge = beside[last - 1];
  double x = diagonal[first] - diagonal[last] + edge * edge / (half + std::copysign(std::hypot(half, edge), half));
  double bulge = beside[first];
  for (Index k = first; k < last; ++k) {
    const double length = std::sqrt(x * x + bulge * bulge);
    if (length == 0) return;
    const double c = x / length;
    const double s = bulge / length;
    if (k > first) beside[k - 1] = length;
    const double turned = s * (diagonal[k + 1] - diagonal[k]) + 2 * c * beside[k];
    diagonal[k] += s * turned;
    diagonal[k + 1] -= s * turned;
    x = beside[k] = c * turned - beside[k];
    if (k + 1 < last) {
      bulge = s * beside[k + 1];
      beside[k + 1] *= c;
    }
    kernels::rotate(&vectors(0, k), &vectors(0, k + 1), c, s, vectors.rows());
  }
}

// Eigen's SelfAdjointEigenSolver makes these rotations in the build's instruction set and cannot be cancelled. At order
// 500 it takes twice as long.
Matrix diagonalize(Vector& diagonal, Vector beside, Progress& progress) {
  const Index size = diagonal.size();
  Matrix vectors = Matrix::Identity(size, size);
  const auto couples = [&](Index k) { return std::abs(beside[k]) > kEpsilon; };
  // Two or three steps find a value; the cap is LAPACK's.
  for (Index last = size - 1, stepsLeft = 30 * size; last > 0;) {
    Index first = last;
    while (first > 0 && couples(first - 1)) --first;
    if (first == last) {
      --last;
    } else {
      progress.checkpoint();
      if (--stepsLeft < 0) throw std::runtime_error("the singular values did not converge");
      chaseBulge(diagonal, beside, first, last, vectors);
    }
  }
  return vectors;
}

// vectors = Q·vectors, for a few columns at a time so that they stay in cache.
void undoReduction(const Eigen::Tridiagonalization<Matrix>& reduced, Matrix& vectors) {
  const Index size = vectors.rows();
  const Vector strengths = reduced.householderCoefficients();
  parallelFor(vectors.cols(), 16, [&](Index first, Index count) {
    for (Index k = size - 2; k >= 0; --k) {
      // Its first entry is 1, and is not stored.
      const double* mirror = &reduced.packedMatrix()(k + 1, k) + 1;
      for (Index j = first; j < first + count; ++j) {
        double* part = &vectors(k + 1, j);
        const double weight = -strengths[k] * (part[0] + kernels::dot(mirror, part + 1, size - k - 2));
        part[0] += weight;
        kernels::addCombination({&mirror, 1}, &weight, part + 1, size - k - 2);
      }
    }
  });
}

// With every vector when `floor` is too low to be trusted, and otherwise with those above it.
RightSingular fromGram(Matrix gram, double floor, Progress& progress) {
  const double scale = gram.diagonal().maxCoeff();
  if (!(scale > 0 && scale < kInfinity)) return {{}, Matrix(gram.rows(), 0)};
  const Eigen::Tridiagonalization<Matrix> reduced(gram / scale);
  gram.resize(0, 0);  // it is as large as a square input, and the eigenvectors need the room
  Vector values = reduced.diagonal();
  const Matrix vectors = diagonalize(values, reduced.subDiagonal(), progress);
  values = (scale * values.cwiseMax(0)).cwiseSqrt();
  Indices order(values.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](Index i) { return values[i]; });
  if (floor >= kTrusted * values.maxCoeff()) order.resize((values.array() > floor).count());
  Matrix chosen = vectors(Eigen::indexing::all, order);
  undoReduction(reduced, chosen);
  return {values(order), std::move(chosen)};
}

}  // namespace

RightSingular singularAbove(const ConstMatrixView& tall, double floor, Progress& progress) {
  if (tall.size() == 0) return {{}, Matrix(tall.cols(), 0)};
  RightSingular all = fromGram(gramOf(tall), floor, progress);
  if (all.values.size() == 0) return all;
  const Index trusted = (all.values.array() >= kTrusted * all.values[0]).count();
  if (trusted == all.values.size()) return all;
  const Matrix doubtful = all.vectors.rightCols(all.values.size() - trusted);
  const RightSingular rest =
      singularAbove(matrixProduct(tall, doubtful), std::max(floor, kRoundingShare * all.values[0]), progress);
  const Index count = trusted + rest.values.size();
  all.values.segment(trusted, rest.values.size()) = rest.values;
  all.vectors.middleCols(trusted, rest.values.size()) = matrixProduct(doubtful, rest.vectors);
  return {all.values.head(count), all.vectors.leftCols(count)};
}

Vector singularValues(const ConstMatrixView& matrix, Progress& progress) {
  // A thin matrix has a small Gram matrix, and then needs no copy.
  constexpr Index kThin = 300;
  if (matrix.cols() <= kThin && matrix.rows() > 4 * matrix.cols())
    return singularAbove(matrix, 100 * kRoundingShare * matrix.colwise().norm().maxCoeff(), progress).values;
  Matrix tall = matrix.rows() < matrix.cols() ? Matrix(matrix.transpose()) : Matrix(matrix);
  const double negligible = kRoundingShare * tall.colwise().norm().maxCoeff();
  const Index count = tall.cols();
  const Matrix factor =
      orthonormalize(std::move(tall), Vector::Constant(count, 10 * negligible), "Measuring the rank", progress)
          .coefficients.transpose();
  return singularAbove(factor, 100 * negligible, progress).values;
}

bool hasNormUnder(const ConstMatrixView& matrix, double bound) {
  Matrix room = matrix.rows() < matrix.cols() ? gramOf(matrix.transpose()) : gramOf(matrix);
  room = -room;
  room.diagonal().array() += bound * bound;
  return room.diagonal().minCoeff() > 0 && isPositiveDefinite(std::move(room));
}

}  // namespace pdscope
