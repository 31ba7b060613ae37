#include "core/algorithms/lasso/orthant_newton.h"

#include <cmath>

namespace pdscope {

double OrthantNewton::costAt(const Vector& x) const {
  const Indices wanted = supportOf(x);
  const Index size = std::ssize(wanted);
  if (size > FactoredActiveSet::kMaxSize * 4 / 5) return kInfinity;
  const Index fresh = std::ranges::count_if(wanted, [&](Index j) { return !support_.contains(j); });
  const Index awkward = support_.size() - (size - fresh) + 4 * std::max<Index>(0, size - system_.rows());
  return system_.a().gramCost(fresh, size - fresh / 2) + 3 * costOfColumns(system_, size) +
         static_cast<double>(size * size) *
             (kCostInCache * static_cast<double>(fresh) / 3 + static_cast<double>(awkward + 4));
}

ActiveSet::Step OrthantNewton::longestStep(const Vector& x, const Vector& direction, double longest) const {
  // An entry that round-off has left at exactly zero must not move either way.
  const auto signOf = [&](Index j) {
    if (g_.weights()[j] == 0 && !g_.nonnegative()) return 0.0;
    return x[j] != 0 ? x[j] : -direction[std::ranges::find(support_.columns(), j) - support_.columns().begin()];
  };
  return support_.longestStep(x, direction, longest, signOf);
}

Vector OrthantNewton::slopesAt(const Vector& x) const {
  const IndexSpan columns = support_.columns();
  return g_.weights()(columns).cwiseProduct(x(columns).cwiseSign()) + g_.ridge() * x(columns);
}

// A column that depends on the others gives a direction that leaves Ax alone: follow it downhill until an entry is
// zero.
void OrthantNewton::admit(Index j, Vector& x) {
  while (x[j] != 0) {
    const std::optional<Vector> combination = support_.addOrExpress(j);
    if (!combination) return;
    const double sign = std::copysign(1.0, x[j]);
    const Vector shrinking = sign * *combination;
    const Vector slopes = slopesAt(x);
    const bool grows = slopes.dot(shrinking) > g_.weights()[j] + 1e-9 * slopes.norm() * shrinking.norm();
    const Vector direction = grows ? Vector(-shrinking) : shrinking;
    const ActiveSet::Step reach = longestStep(x, direction, grows ? kInfinity : std::abs(x[j]));
    if (std::isinf(reach.length)) return;
    support_.take(reach, direction, x);
    x[j] += (grows ? sign : -sign) * reach.length;
    if (reach.position < 0) return;
  }
}

void OrthantNewton::takeSupportOf(Vector& x) {
  for (Index at = support_.size() - 1; at >= 0; --at) {
    if (x[support_.columns()[at]] == 0) support_.remove(at);
  }
  Indices fresh = largestEntries(x, system_, x.size());
  const auto isHeld = [&](Index j) { return support_.contains(j); };
  std::erase_if(fresh, isHeld);
  support_.add(fresh);
  std::erase_if(fresh, isHeld);
  for (const Index j : fresh) admit(j, x);
}

void OrthantNewton::improve(Vector& x, double scale) {
  takeSupportOf(x);
  if (support_.size() == 0) return;
  Vector gradient = support_.adjoint(system_.residual(x)) + scale * slopesAt(x);
  while (support_.size() > 0) {
    const Vector direction = -support_.solve(gradient);
    const ActiveSet::Step reach = longestStep(x, direction, 1);
    support_.take(reach, direction, x);
    if (reach.position < 0) break;
    Vector rest(support_.size());
    rest << gradient.head(reach.position), gradient.tail(rest.size() - reach.position);
    gradient = (1 - reach.length) * rest;
  }
  if (g_.nonnegative()) x = x.cwiseMax(0);
}

}  // namespace pdscope
