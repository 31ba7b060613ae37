#include "core/algorithms/lasso/working_set_descent.h"

#include "core/algorithms/common/anderson.h"

namespace pdscope {

WorkingSetDescent::WorkingSetDescent(const LinearSystem& system, const SparsePenalty& g, Vector start,
                                     Progress& progress)
    : system_(system),
      g_(g),
      work_(progress),
      x_(std::move(start)),
      residual_(system.residual(x_)),
      gradient_(x_.isZero(0) ? -system.correlation() : system.a().adjointProduct(residual_)) {}

double WorkingSetDescent::criticalScale() const {
  const Eigen::ArrayXd slopes = g_.weights() + g_.ridge() * g_.lengthsOf(x_);
  return (g_.weights().array() > 0).select(g_.correlations(gradient_).array() / slopes, 0).maxCoeff();
}

void WorkingSetDescent::chooseWorkingSet(double scale) {
  const Index group = g_.group();
  const Vector lengths = g_.lengthsOf(x_);

  const Vector excess = g_.correlations(gradient_) - kConstants.nearlyActive * scale * g_.weights();
  const Vector scores = Vector::NullaryExpr(lengths.size(), [&](Index j) {
    const double norm = system_.columnNorms()[j * group];
    return lengths[j] > 0 ? kInfinity : norm > 0 ? excess[j] / norm : 0;
  });
  groups_ = highestScores(scores, std::max<Index>(kConstants.leastWorkingSet, 2 * countNonzeros(lengths)));
  std::ranges::sort(groups_);
  entries_.clear();
  for (const Index j : groups_) {
    for (Index part = 0; part < group; ++part) entries_.push_back(j * group + part);
  }
}

// Returns the largest change of a gradient. The columns of a group are orthogonal and of one length, so a step is
// exact.
double WorkingSetDescent::sweep(double scale) {
  double largest = 0;
  Vector move(g_.group());
  for (const Index j : groups_) {
    const Columns block{j * g_.group(), g_.group()};
    const double curvature = std::max(std::pow(system_.columnNorms()[block.first], 2), 1e-300);
    auto own = x_.segment(block.first, block.count);
    system_.a().adjoint(block, residual_, move);
    move = own - move / curvature;
    g_.apply(block, scale / curvature, move);
    if (move == own) continue;
    own.swap(move);
    move = own - move;
    system_.a().addProduct(block, move, residual_);
    largest = std::max(largest, curvature * maxAbs(move));
  }
  const double cost = 1.5 * costOfColumns(system_, std::ssize(entries_)) + 200.0 * static_cast<double>(groups_.size());
  work_.spend(cost, 2 * costOfColumns(system_, std::ssize(entries_)));
  sinceNewton_ += cost;
  return largest;
}

void WorkingSetDescent::keepIfLower(Vector candidate, double scale) {
  Vector residual = -system_.b();
  system_.a().addProductAt(entries_, candidate(entries_), residual);
  const double misfit = residual_.squaredNorm() / 2;
  const double penalty = scale * g_.value(x_);
  const double change = residual.squaredNorm() / 2 - misfit + (scale * g_.value(candidate) - penalty);
  if (!(change <= 1e-13 * misfit + 16 * kEpsilon * penalty)) return;
  x_ = std::move(candidate);
  residual_ = std::move(residual);
}

void WorkingSetDescent::extrapolate(const Matrix& history, double scale) {
  Vector candidate = x_;
  candidate(entries_) = history.rightCols(history.cols() - 1).lazyProduct(andersonShares(history));
  if (g_.nonnegative()) candidate = candidate.cwiseMax(0);
  if (candidate.allFinite()) keepIfLower(std::move(candidate), scale);
}

bool WorkingSetDescent::tryNewton(double scale) {
  if (g_.group() > 1) return false;
  if (!newton_ || (g_.ridge() > 0 && scale != newtonScale_)) newton_.emplace(system_, g_, newtonScale_ = scale, work_);
  if (sinceNewton_ < newton_->costAt(x_)) return false;
  sinceNewton_ = 0;
  Vector candidate = x_;
  newton_->improve(candidate, scale);
  keepIfLower(std::move(candidate), scale);
  return true;
}

void WorkingSetDescent::descend(double scale, double enough) {
  Matrix history(std::ssize(entries_), kConstants.andersonDepth + 1);
  for (int round = 0; round < kConstants.roundsPerWorkingSet; ++round) {
    history.col(0) = x_(entries_);
    for (Index pass = 1; pass <= kConstants.andersonDepth; ++pass) {
      if (sweep(scale) <= enough) return;
      history.col(pass) = x_(entries_);
    }
    if (!tryNewton(scale)) extrapolate(history, scale);
  }
  // Extrapolation leaves tiny values in entries that belong at zero.
  sweep(scale);
}

double WorkingSetDescent::advance(double scale, double tolerance) {
  // Continuation: a scale far under the critical one would let in too many entries at once.
  const double cautious = std::min(criticalScale() / kConstants.continuation, stage_ / 2);
  const double stage = stage_ = cautious > 1.5 * scale ? cautious : scale;
  const double slope = g_.weights().isZero(0) ? maxAbs(system_.correlation()) / scale : g_.slope(x_);
  chooseWorkingSet(stage);
  const Vector distances = distancesAt(stage);
  const double outside = maxAbs((x_.array() == 0).select(distances, 0));
  const double goal = 0.1 * tolerance * stage * slope;
  descend(stage, std::max({goal, 0.02 * outside, stage > scale ? 0.02 * maxAbs(distances) : 0}));

  gradient_ = system_.roughAdjoint(residual_);
  if (stage == scale && g_.group() == 1)
    system_.sharpen(gradient_, residual_, (x_.array() == 0).select(scale * g_.weights(), 0));
  work_.spendRoughPass(system_);
  if (stage > scale) return kInfinity;
  const Vector roundoff = 8 * system_.roundingOfResidual(x_) * system_.columnNorms();
  return maxAbs((distancesAt(scale) - roundoff).cwiseMax(0)) / (scale * slope);
}

}  // namespace pdscope
