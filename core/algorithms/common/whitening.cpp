#include "core/algorithms/common/whitening.h"

#include "core/base/memory.h"
#include "core/operators/dense_operator.h"

namespace pdscope {
namespace {

constexpr const char* kWhiteningStage = "Whitening";
constexpr Index kWhiteningStrip = 32;

// Aᵀ with A's columns scaled to length 1, so that the rank does not depend on their units.
Matrix scaledTranspose(const LinearSystem& system, Progress& progress) {
  Matrix out = allocateMatrix(system.cols(), system.rows());
  Matrix strip(system.rows(), kWhiteningStrip);
  for (Index first = 0; first < system.cols(); first += kWhiteningStrip) {
    progress.report(kWhiteningStage, 0);
    const Index count = std::min(kWhiteningStrip, system.cols() - first);
    for (Index j = 0; j < count; ++j) {
      const double norm = system.columnNorms()[first + j];
      strip.col(j) = system.a().column(first + j) / (norm > 0 ? norm : 1);
    }
    out.middleRows(first, count) = strip.leftCols(count).transpose();
  }
  return out;
}

Matrix unscaledTranspose(const Matrix& basis, const Vector& columnNorms, Progress& progress) {
  Matrix out = allocateMatrix(basis.cols(), basis.rows());
  for (Index first = 0; first < out.cols(); first += kWhiteningStrip) {
    progress.checkpoint();
    const Index count = std::min(kWhiteningStrip, out.cols() - first);
    out.middleCols(first, count) =
        basis.middleRows(first, count).transpose() * columnNorms.segment(first, count).asDiagonal();
  }
  return out;
}

// A row that is a sum of many others has the rounding of them all, up to √m times its own. A gap tells such rows from
// those of a matrix that is merely ill-conditioned.
void dropRoundedRank(Orthonormalized& span, const Vector& lengths, double precision) {
  constexpr double kGap = 10;
  const Index count = span.basis.cols();
  const Vector shares = span.coefficients.diagonal().cwiseQuotient(lengths(std::span(span.order).first(count)));
  for (Index rank = 1; rank < count; ++rank) {
    const double rest = shares.tail(count - rank).maxCoeff();
    if (rest > precision * std::sqrt(lengths.size()) || kGap * rest > shares.head(rank).minCoeff()) continue;
    span.basis.conservativeResize(Eigen::NoChange, rank);
    span.coefficients.conservativeResize(rank, Eigen::NoChange);
    return;
  }
}

}  // namespace

bool WhiteningBudget::allows(double work) {
  if (std::isnan(cost_)) {
    const double entries = static_cast<double>(system_.rows()) * static_cast<double>(system_.cols());
    const bool fits = entries <= 1e6 || 5 * sizeof(double) * entries <= availableBytes();
    cost_ = fits ? entries * (8 + 2 * kCostInCache * static_cast<double>(std::min(system_.rows(), system_.cols())))
                 : kInfinity;
  }
  return cost_ < kInfinity && work >= cost_;
}

Whitening::Whitening(const LinearSystem& original, Progress& progress) {
  Matrix rows = scaledTranspose(original, progress);
  // Each row is judged by its own length, so the rank does not depend on the rows' units either.
  const Vector lengths = rows.colwise().norm();
  const double precision = original.precision().a;
  const Vector negligible = (std::max(1e-11, precision / 2) * lengths).cwiseMax(1e-20 * lengths.maxCoeff());
  Orthonormalized span = orthonormalize(std::move(rows), negligible, kWhiteningStage, progress);
  if (precision > 0) dropRoundedRank(span, lengths, precision);
  rowOrder_ = std::move(span.order);
  factor_ = std::move(span.coefficients);
  const auto w = std::make_shared<DenseOperator>(unscaledTranspose(span.basis, original.columnNorms(), progress));
  span = {};
  if (!hasFullRank())
    range_ = orthonormalize(factor_.transpose(), Vector::Zero(factor_.rows()), kWhiteningStage, progress);
  system_ = std::make_shared<LinearSystem>(w, rightHandSide(original.b()), progress);
}

Vector Whitening::leastSquares(const Vector& b) const {
  if (hasFullRank()) return factor_.transpose().triangularView<Eigen::Lower>().solve(b);
  const Index rank = range_.basis.cols();
  const auto order = std::span(range_.order).first(rank);
  Vector solution = Vector::Zero(factor_.rows());
  for (int refinement = 0; refinement < 2; ++refinement) {
    const Vector rest = range_.basis.transpose() * (b - factor_.transpose() * solution);
    const Vector correction = range_.coefficients.leftCols(rank).triangularView<Eigen::Upper>().solve(rest);
    for (Index i = 0; i < rank; ++i) solution[order[i]] += correction[i];
  }
  return solution;
}

Vector Whitening::toOriginal(const Vector& whitened) const {
  Vector y(factor_.cols());
  if (hasFullRank()) {
    y(rowOrder_) = factor_.triangularView<Eigen::Upper>().solve(whitened).eval();
    return y;
  }
  const Index rank = range_.basis.cols();
  const Vector ordered = whitened(range_.order).head(rank);
  const Vector coordinates =
      range_.coefficients.leftCols(rank).transpose().triangularView<Eigen::Lower>().solve(ordered);
  y(rowOrder_) = (range_.basis * coordinates).eval();
  return y;
}

Vector Whitening::fromOriginal(const Vector& y) const { return factor_ * Vector(y(rowOrder_)); }

}  // namespace pdscope
