#include "core/algorithms/common/row_gram.h"

#include <numeric>

#include "core/base/memory.h"
#include "core/base/random.h"
#include "core/linalg/conjugate_gradients.h"
#include "core/linalg/products.h"

namespace pdscope {
namespace {

constexpr Index kMostFactoredRows = 6000;
// For a very sparse or a tall A, a dense factor would cost more passes than conjugate gradients do in a whole run.
constexpr double kMostPassesOfFactor = 600;

Indices firstIndices(Index count) {
  Indices all(count);
  std::iota(all.begin(), all.end(), 0);
  return all;
}

}  // namespace

RowGram::RowGram(const Model& model, Progress& progress) : a_(model.system->a()), left_(Vector::Zero(a_.rows())) {
  const Index rows = a_.rows();
  if (findsOrthogonalRows() || rows > kMostFactoredRows || passesOf(std::pow(rows, 3) / 6, a_) > kMostPassesOfFactor)
    return;
  const RowPart top = model.rowParts()[0];
  if (model.stack.size() > 1 || !top.map->canTranspose()) {
    if (a_.isTransform()) return;
    Matrix gram = allocateMatrix(rows, rows);
    for (Index i = 0; i < rows; ++i) {
      progress.report("Factoring", static_cast<double>(i) / static_cast<double>(rows));
      gram.col(i) = times(Vector::Unit(rows, i));
    }
    factor(gram);
    return;
  }
  const Indices all = firstIndices(rows);
  Matrix gram = model.system->byRows(*top.map, progress).system->a().gram(all, all);
  arithmetic_ += top.map->passCost() * static_cast<double>(rows + 1) / 2;
  if (model.blocks.slack > 0) gram.diagonal().array() += std::pow(model.slackUnit(), 2);
  progress.checkpoint();
  factor(gram);
}

Vector RowGram::times(const Vector& u) {
  arithmetic_ += 2 * a_.passCost();
  return a_.product(a_.adjointProduct(u));
}

bool RowGram::findsOrthogonalRows() {
  const Vector diagonal = times(Vector::Ones(a_.rows()));
  if (!(diagonal.minCoeff() > 0)) return false;
  Vector probe(a_.rows());
  Random(0).fillNormal(probe);
  if (!(maxAbs(times(probe).cwiseQuotient(diagonal) - probe) < 1e-9)) return false;
  diagonal_ = diagonal;
  return true;
}

void RowGram::factor(const Matrix& gram) {
  kept_ = factor_.append(Matrix(gram.rows(), 0), gram);
  arithmetic_ += std::pow(gram.rows(), 3) / 6;
  std::ranges::set_difference(firstIndices(gram.rows()), kept_, std::back_inserter(dependent_));
  if (dependent_.empty() || kept_.empty()) return;
  shares_ = factor_.solveRows(gram(IndexSpan(dependent_), IndexSpan(kept_))).transpose();
  Matrix normal = crossProduct(shares_, shares_);
  normal.diagonal().array() += 1;
  ofShares_.append(Matrix(normal.rows(), 0), normal);
  arithmetic_ += static_cast<double>(shares_.size() * gram.rows());
}

Vector RowGram::solve(const Vector& r, Progress& progress) {
  if (diagonal_.size() > 0) return r.cwiseQuotient(diagonal_);
  if (kept_.empty()) return iterate(r, progress);
  Vector fitted = r(IndexSpan(kept_));
  if (ofShares_.size() == std::ssize(dependent_) && !dependent_.empty()) {
    // Moves r by the least that makes its dependent entries agree with the others.
    fitted += matrixProduct(shares_, ofShares_.solve(r(IndexSpan(dependent_)) - crossProduct(shares_, fitted)));
    arithmetic_ += 2 * static_cast<double>(shares_.size()) + std::pow(dependent_.size(), 2);
  }
  arithmetic_ += std::pow(kept_.size(), 2);
  Vector u = Vector::Zero(r.size());
  u(IndexSpan(kept_)) = factor_.solve(std::move(fitted));
  return u;
}

// What one call leaves unsolved is added to the next, so the sum of the answers stays accurate.
Vector RowGram::iterate(const Vector& r, Progress& progress) {
  constexpr Index kMostSteps = 50;
  constexpr double kAccuracy = 0.1;
  left_ += r;
  const auto apply = [&](const Vector& u) {
    progress.checkpoint();
    return times(u);
  };
  return conjugateGradients(apply, left_, kMostSteps, kAccuracy);
}

}  // namespace pdscope
