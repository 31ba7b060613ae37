#include "core/algorithms/regression/quadratic.h"

namespace pdscope {

double WorkingColumns::penalty(const Vector& theta, ElasticNet net) const {
  double lengths = 0;
  for (const auto& [first, count, factor] : groups)
    lengths += factor * (count == 1 ? std::abs(theta[first]) : theta.segment(first, count).norm());
  return net.l1() * lengths + net.l2() * theta.squaredNorm() / 2;
}

bool Quadratic::keepsHessian(const Design& design, const WorkingColumns& set) {
  constexpr Index kAlwaysSmall = 300;
  constexpr Index kTooLarge = 3000;
  return set.size() <= kAlwaysSmall ||
         (set.size() <= kTooLarge &&
          std::pow(set.size(), 2) <= (design.isSparse() ? 16 : 4) * design.entriesIn(set.columns));
}

std::unique_ptr<Quadratic> Quadratic::make(const Design& design, const WorkingColumns& set, Vector curvatures,
                                           const Moments* moments) {
  if (moments == nullptr && !keepsHessian(design, set)) return makeRowQuadratic(design, set, std::move(curvatures));
  return makeGramQuadratic(design, set, std::move(curvatures), moments);
}

Quadratic::Quadratic(const Design& design, const WorkingColumns& set, Vector curvatures, const Moments* moments)
    : design_(design),
      set_(set),
      curvatures_(std::move(curvatures)),
      moments_(moments),
      mass_(moments != nullptr ? moments->mass : curvatures_.sum()) {}

// Indicators are orthogonal until the intercept is minimised out, so their own diagonal bounds the group's Hessian.
// With it the step is θ = t·u/(h·t + price), where t = ‖θ‖ solves ‖u/(h·t + price)‖ = 1.
double Quadratic::stepOnGroup(const PenaltyGroup& group, Vector& theta, ElasticNet net) {
  using Entries = Eigen::ArrayXd;
  const auto [first, count, factor] = group;
  const Entries bound =
      diagonal_.segment(first, count).array() + sums_.segment(first, count).array().square() / mass_ + 1e-100;
  const Entries curvature = bound + net.l2();
  const Entries pull = bound * theta.segment(first, count).array() -
                       Entries::NullaryExpr(count, [&](Index k) { return slope(group.first + k); });
  const double price = net.l1() * factor;
  Entries next = Entries::Zero(count);
  if (price == 0) {
    next = pull / curvature;
  } else if (pull.matrix().norm() > price) {
    double length = 0;
    // Newton's method on the reciprocal, as for a trust region, rises to the root.
    for (double rise = kInfinity; rise > 1e-12 * length; length += rise) {
      const Entries divisor = curvature * length + price;
      const Entries squares = (pull / divisor).square();
      rise = (std::sqrt(squares.sum()) - 1) * squares.sum() / (squares * curvature / divisor).sum();
    }
    next = length * pull / (curvature * length + price);
  }
  const Entries changes = next - theta.segment(first, count).array();
  for (Index k = 0; k < count; ++k) {
    if (changes[k] != 0) move(first + k, changes[k]);
  }
  theta.segment(first, count) = next;
  return (curvature * changes).matrix().norm();
}

double Quadratic::sweep(Vector& theta, ElasticNet net, bool skipsZeros) {
  const double l2 = net.l2();
  double largest = 0;
  for (const PenaltyGroup& group : set_.groups) {
    if (group.count > 1) {
      largest = std::max(largest, stepOnGroup(group, theta, net));
      continue;
    }
    const Index k = group.first;
    if (skipsZeros && theta[k] == 0) continue;
    const double l1 = net.l1() * group.factor;
    const double pull = diagonal_[k] * theta[k] - slope(k);
    const double next = std::abs(pull) > l1 ? (pull - std::copysign(l1, pull)) / (diagonal_[k] + l2) : 0;
    if (next == theta[k]) continue;
    move(k, next - theta[k]);
    largest = std::max(largest, (diagonal_[k] + l2) * std::abs(next - theta[k]));
    theta[k] = next;
  }
  return largest;
}

double Quadratic::minimise(Vector& theta, const Vector& gradient, double ofIntercept, ElasticNet net, double goal,
                           const Progress& progress) {
  constexpr int kMostSweeps = 500;
  if (const Index known = sums_.size(); known < set_.size()) {
    sums_.conservativeResize(set_.size());
    diagonal_.conservativeResize(set_.size());
    for (Index k = known; k < set_.size(); ++k) {
      const Index j = set_.columns[k];
      sums_[k] = set_.perScale[k] * (moments_ != nullptr ? moments_->sums[j] : design_.dot(j, curvatures_));
    }
    extend(known);
    // Round-off must not leave a curvature at zero or under it.
    diagonal_ = diagonal_.cwiseMax(1e-12 * mass_);
  }
  const Vector start = theta;
  begin(gradient.cwiseProduct(set_.perScale) - ofIntercept / mass_ * sums_, theta);
  // Without a Hessian each slope costs a column, so the zeros wait until the others have come to rest.
  bool skipsZeros = false;
  for (int sweeps = 0; sweeps < kMostSweeps; ++sweeps) {
    accelerate(theta, net);
    const bool rests = sweep(theta, net, skipsZeros) <= goal;
    if (rests && !skipsZeros) break;
    skipsZeros = !rests && !hasHessian();
    progress.checkpoint();
  }
  return -(ofIntercept + sums_.dot(theta - start)) / mass_;
}

}  // namespace pdscope
