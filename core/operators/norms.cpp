#include "core/operators/norms.h"

#include <Eigen/Eigenvalues>

#include <numeric>
#include <utility>

#include "core/base/parallel.h"
#include "core/base/random.h"

namespace pdscope {
namespace {

constexpr Index kWidestForGram = 128;

double squaredNormByGram(const Operator& a, IndexSpan columns) {
  const Matrix gram = a.gram(columns, columns);
  return largestEigenvalue(gram.rows(), [&](const Vector& v) { return Vector(gram * v); });
}

double squaredNormOfTile(const Operator& a, const Partition& blocks, Index i, Progress& progress) {
  // The tile's columns are among those that it spans, so their bound holds for it.
  if (const auto known = a.boundOnSquaredNorm(blocks.block(i), progress)) return *known;
  Indices columns;
  blocks.forEachRun(i, [&columns](Columns run) {
    for (Index j = 0; j < run.count; ++j) columns.push_back(run.first + j);
  });
  if (std::ssize(columns) <= kWidestForGram) return squaredNormByGram(a, columns);
  return largestEigenvalue(std::ssize(columns), [&](const Vector& v) {
    progress.checkpoint();
    Vector image = Vector::Zero(a.rows());
    a.addProductAt(columns, v, image);
    return a.adjointAt(columns, image);
  });
}

}  // namespace

// Lanczos without a stored basis: three vectors of memory even for a million columns, and it can be cancelled.
// Lost orthogonality only repeats eigenvalues, which does not harm the largest.
double largestEigenvalue(Index size, const std::function<Vector(const Vector&)>& apply, Index mostSteps) {
  constexpr Index kStepsBetweenLooks = 4;
  Vector current(size);
  Random(0).fillNormal(current);
  current.normalize();
  Vector previous = Vector::Zero(size);
  Vector diagonal(mostSteps);
  Vector offDiagonal(mostSteps);
  double estimate = 0;
  for (Index step = 0; step < mostSteps; ++step) {
    Vector next = apply(current);
    if (step > 0) next -= offDiagonal[step - 1] * previous;
    diagonal[step] = next.dot(current);
    next -= diagonal[step] * current;
    offDiagonal[step] = next.blueNorm();
    const double scale = diagonal.head(step + 1).maxCoeff();
    if (!(scale > 0)) return 0;
    const bool exhausted = offDiagonal[step] <= 1e-10 * scale;
    if (exhausted || step + 1 == mostSteps || (step + 1) % kStepsBetweenLooks == 0) {
      Eigen::SelfAdjointEigenSolver<Matrix> solver;
      solver.computeFromTridiagonal(diagonal.head(step + 1) / scale, offDiagonal.head(step) / scale,
                                    Eigen::EigenvaluesOnly);
      const double before = std::exchange(estimate, scale * solver.eigenvalues()[step]);
      if (exhausted || estimate - before <= 1e-7 * estimate) break;
    }
    previous.swap(current);
    current = next / offDiagonal[step];
  }
  return estimate;
}

double squaredNorm(const Operator& a, Columns block, Progress& progress) {
  if (const auto known = a.knownSquaredNorm(block, progress)) return *known;
  if (block.count <= kWidestForGram) {
    Indices columns(block.count);
    std::iota(columns.begin(), columns.end(), block.first);
    return squaredNormByGram(a, columns);
  }
  double stepsTaken = 0;
  return largestEigenvalue(block.count, [&](const Vector& v) {
    // The number of steps is not known beforehand; about 60 are usual.
    if (block.count == a.cols()) progress.report("Measuring ‖A‖", 1 - std::exp(-++stepsTaken / 30));
    progress.checkpoint();
    Vector image = Vector::Zero(a.rows());
    a.addProduct(block, v, image);
    progress.checkpoint();
    Vector out(block.count);
    a.adjoint(block, image, out);
    return out;
  });
}

Vector squaredNorms(const Operator& a, const Partition& blocks, Progress& progress) {
  Vector norms(blocks.count());
  // One wide block has better use for the cores than a tail that is known anyway.
  const Index grain = blocks.headCount() == 1 ? blocks.count() : blocks.count() / 1000 + 1;
  parallelFor(blocks.count(), grain, [&](Index first, Index count) {
    progress.report("Measuring the blocks", static_cast<double>(first) / blocks.count());
    for (Index i = first; i < first + count; ++i)
      norms[i] = blocks.hasTiles() && i < blocks.headCount() ? squaredNormOfTile(a, blocks, i, progress)
                                                             : squaredNorm(a, blocks.block(i), progress);
  });
  return norms;
}

}  // namespace pdscope
