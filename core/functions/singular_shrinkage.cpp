#include "core/functions/singular_shrinkage.h"

#include "core/base/parallel.h"

namespace pdscope {
namespace {

constexpr int kMostPowerSteps = 6;
// The error in the result that a subspace may leave, as a share of the threshold. Each call goes on from the last, so
// the error vanishes as a run converges.
constexpr double kSettled = 0.05;

Index widthForRank(Index rank) { return (rank + std::max<Index>(8, rank / 4) + 3) / 4 * 4; }

Vector keptShares(const ConstView& values, double threshold) { return 1 - threshold / values.array(); }

Matrix leftVectors(const Matrix& tall, const RightSingular& singular) {
  return matrixProduct(tall, singular.vectors * singular.values.cwiseInverse().asDiagonal());
}

// tall = tall·V·diag(shares)·Vᵀ, by bands of rows that stay in the cache.
void project(MatrixView tall, const Matrix& right, const Vector& shares) {
  constexpr Index kBand = 96;  // whole tiles in every instruction set
  const Matrix back = shares.asDiagonal() * right.transpose();
  const bool isOneProduct = 2 * right.cols() > tall.cols();
  const Matrix factor = isOneProduct ? matrixProduct(right, back) : back;
  parallelFor(tall.rows(), kBand, [&](Index first, Index count) {
    Matrix band = tall.middleRows(first, count);
    if (!isOneProduct) band = matrixProduct(band, right);
    tall.middleRows(first, count) = matrixProduct(band, factor);
  });
}

}  // namespace

void SingularShrinkage::resizeSubspace(Index size, Index width) {
  const Index known = std::min(subspace_.cols(), width);
  subspace_.conservativeResize(size, width);
  for (Index j = known; j < width; ++j) {
    random_.fillNormal(subspace_.col(j));
    subspace_.col(j) -= subspace_.leftCols(known) * (subspace_.leftCols(known).transpose() * subspace_.col(j));
    subspace_.col(j).normalize();
  }
}

std::optional<SingularShrinkage::Leading> SingularShrinkage::bySubspace(const ConstMatrixView& tall, double threshold,
                                                                        Progress& progress) {
  // Beyond this, a few power steps cost more than the Gram matrix and its eigenvectors.
  const Index widest = std::min(tall.cols() / 3, tall.cols() / 10 + tall.cols() * tall.cols() / tall.rows());
  for (Index width = widthForRank(rank_); width <= widest; width *= 2) {
    resizeSubspace(tall.cols(), width);
    Matrix image = matrixProduct(tall, subspace_);
    for (int step = 0;; ++step) {
      if (step == kMostPowerSteps) return std::nullopt;
      progress.checkpoint();
      const Matrix range = leftVectors(image, singularAbove(image, 0, progress));
      const Matrix projected = crossProduct(tall, range);
      const RightSingular small = singularAbove(projected, 0, progress);
      subspace_ = leftVectors(projected, small);
      const Index rank = (small.values.array() > threshold).count();
      if (rank + 2 > width) break;
      image = matrixProduct(tall, subspace_);
      const Vector values = small.values.head(rank);
      const Matrix miss =
          image.leftCols(rank) - matrixProduct(range, small.vectors.leftCols(rank) * values.asDiagonal());
      // Vectors that were random a step ago may hide a value just above the threshold.
      const bool unsure = step == 0 && rank != rank_;
      if (!unsure && (miss * keptShares(values, threshold).asDiagonal()).norm() <= kSettled * threshold)
        return Leading{values, subspace_.leftCols(rank), image.leftCols(rank)};
    }
  }
  return std::nullopt;
}

double SingularShrinkage::apply(MatrixView matrix, double threshold, Progress& progress) {
  if (matrix.rows() < matrix.cols()) {
    Matrix tall = matrix.transpose();
    const double sum = apply(tall, threshold, progress);
    matrix = tall.transpose();
    return sum;
  }
  ++calls_;
  const std::optional<Leading> leading =
      kind_ == SvdKind::Randomized ? bySubspace(matrix, threshold, progress) : std::nullopt;
  if (!leading) {
    RightSingular exact = singularAbove(matrix, threshold, progress);
    subspace_ = std::move(exact.vectors);
    rank_ = exact.values.size();
    project(matrix, subspace_, keptShares(exact.values, threshold));
    return (exact.values.array() - threshold).sum();
  }
  rank_ = leading->values.size();
  parallelFor(matrix.cols(), columnsPerTask(matrix.rows()),
              [&](Index first, Index count) { matrix.middleCols(first, count).setZero(); });
  addMatrixProduct(leading->image, keptShares(leading->values, threshold).asDiagonal() * leading->right.transpose(),
                   matrix);
  return (leading->values.array() - threshold).sum();
}

}  // namespace pdscope
