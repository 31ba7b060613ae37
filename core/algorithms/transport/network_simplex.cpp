#include "core/algorithms/transport/network_simplex.h"

#include <numeric>

namespace pdscope {

double ordinaryCost(const Matrix& cost) {
  constexpr Index kSampleSize = 4096;
  constexpr double kGap = 1e4;
  std::vector<double> sizes;
  const auto add = [&](double value) {
    if (value != 0 && std::isfinite(value)) sizes.push_back(std::abs(value));
  };
  for (Index at = 0; at < cost.size(); at += (cost.size() / kSampleSize) | 1) add(cost(at));
  // Most routes may be forbidden, but no target's cheapest is.
  const Vector cheapest = cost.colwise().minCoeff();
  for (const double value : cheapest) add(value);
  if (sizes.empty()) return 1;
  std::ranges::sort(sizes);
  const auto first = std::ranges::lower_bound(sizes, std::max(typicalSize(cheapest, 0), 1e-50));
  const auto last = std::adjacent_find(first, sizes.end(), [](double low, double high) { return high > kGap * low; });
  return last == sizes.end() ? sizes.back() : *last;
}

NetworkSimplex::NetworkSimplex(const Matrix& cost, const Vector& marginals, const Vector& y, Progress& progress)
    : trueCost_(cost),
      cost_(cost.data(), cost.rows(), cost.cols()),
      marginals_(marginals),
      sources_(cost.rows()),
      neighbours_(marginals.size()),
      parent_(marginals.size(), -1),
      depth_(marginals.size()),
      y_(Vector::Zero(marginals.size())) {
  capCosts(1e3 * ordinaryCost(cost));
  std::vector<std::pair<float, std::uint32_t>> routes(cost.size());
  const double unit = std::max(cost_.cwiseAbs().maxCoeff() + maxAbs(y), 1e-300);
  for (Index at = 0; at < cost.size(); ++at) {
    routes[at] = {static_cast<float>((cost_(at) + y[at % sources_] + y[sources_ + at / sources_]) / unit),
                  static_cast<std::uint32_t>(at)};
  }
  std::vector<std::int64_t> left = wholeMarginals();
  // Most routes are closed by cheaper ones, so they are sorted a few at a time.
  while (!routes.empty()) {
    progress.checkpoint();
    const auto end = routes.begin() + std::min<Index>(std::ssize(routes), 8 * marginals.size());
    std::nth_element(routes.begin(), end, routes.end());
    std::sort(routes.begin(), end);
    for (auto route = routes.begin(); route != end; ++route) {
      const Index source = route->second % sources_;
      const Index target = sources_ + route->second / sources_;
      const std::int64_t amount = std::min(left[source], left[target]);
      if (amount == 0) continue;
      left[source] -= amount;
      left[target] -= amount;
      link(source, target);
    }
    std::erase_if(routes, [&](const auto& route) {
      return left[route.second % sources_] == 0 || left[sources_ + route.second / sources_] == 0;
    });
  }
  hang(0, -1);
  flow_ = flowsFor(wholeMarginals());
}

void NetworkSimplex::capCosts(double cap) {
  cap_ = cap;
  cappedCost_ = trueCost_.cwiseAbs().maxCoeff() > cap ? Matrix(trueCost_.cwiseMin(cap).cwiseMax(-cap)) : Matrix();
  std::construct_at(&cost_, (cappedCost_.size() > 0 ? cappedCost_ : trueCost_).data(), trueCost_.rows(),
                    trueCost_.cols());
}

// False when the plan is optimal for the true costs too, or uses infinite ones that no cap can drive out.
bool NetworkSimplex::raiseCap() {
  if (cappedCost_.size() == 0) return false;
  const auto costs = trueCost_.reshaped().array();
  const bool usesCapped = (plan().array() > 0 && costs > cap_).any() || costs.minCoeff() < -cap_;
  const double largest = costs.isFinite().select(costs.abs(), 0).maxCoeff();
  if (!usesCapped || cap_ > 4 * static_cast<double>(y_.size()) * largest) return false;
  capCosts(1e3 * cap_);
  hang(0, -1);
  return true;
}

// No set of sources then holds exactly as much as a set of targets, but for all of both.
std::vector<std::int64_t> NetworkSimplex::wholeMarginals() const {
  const std::int64_t grain = sources_ + 1;
  const double scale = 0x1p60 / static_cast<double>(grain) / marginals_.sum();
  std::vector<std::int64_t> whole(marginals_.size());
  std::int64_t surplus = 0;
  for (Index node = 0; node < marginals_.size(); ++node) {
    whole[node] = grain * (1 + std::llround(scale * marginals_[node])) + (node < sources_ ? 1 : 0);
    surplus += node < sources_ ? whole[node] : -whole[node];
  }
  *std::max_element(whole.begin() + sources_, whole.end()) += surplus;
  return whole;
}

void NetworkSimplex::link(Index a, Index b) {
  neighbours_[a].push_back(b);
  neighbours_[b].push_back(a);
}

// Sets the parents, depths and multipliers of all that hangs from `node`.
void NetworkSimplex::hang(Index node, Index from) {
  parent_[node] = from;
  pending_.assign(1, node);
  while (!pending_.empty()) {
    const Index next = pending_.back();
    pending_.pop_back();
    const Index above = parent_[next];
    if (above >= 0) {
      depth_[next] = depth_[above] + 1;
      y_[next] = -cost_(routeOf(next, above)) - y_[above];
    }
    for (const Index below : neighbours_[next]) {
      if (below == above) continue;
      parent_[below] = next;
      pending_.push_back(below);
    }
  }
}

// From the leaves up, each node trades with its parent what its children have left it.
template <class Amounts>
Amounts NetworkSimplex::flowsFor(Amounts left) const {
  Indices order(parent_.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](Index node) { return depth_[node]; });
  for (const Index node : order) {
    if (parent_[node] >= 0) left[parent_[node]] -= left[node];
  }
  return left;
}

// The best route to the next few targets that have a cheaper one; -1 when none has.
Index NetworkSimplex::findEntering() {
  const Index targets = cost_.cols();
  const auto enough = static_cast<Index>(std::sqrt(cost_.size()));
  double best = 0;
  Index entering = -1;
  for (Index seen = 0; seen < targets && (entering < 0 || seen * sources_ < enough); ++seen) {
    const Index j = std::exchange(nextTarget_, (nextTarget_ + 1) % targets);
    const double ofTarget = y_[sources_ + j];
    if ((cost_.col(j) + y_.head(sources_)).minCoeff() + ofTarget >= best) continue;
    Index i = 0;
    const double reduced = (cost_.col(j) + y_.head(sources_)).minCoeff(&i) + ofTarget;
    if (reduced >= -2e-14 * (std::abs(ofTarget) + std::abs(y_[i]))) continue;
    best = reduced;
    entering = j * sources_ + i;
  }
  return entering;
}

void NetworkSimplex::pivot(Index source, Index target) {
  // On the way up from either end, the links above nodes of that end's own kind lose flow.
  const auto walk = [&](auto visit) {
    for (Index a = source, b = target; a != b;) {
      const bool fromSource = depth_[a] >= depth_[b];
      Index& node = fromSource ? a : b;
      visit(node, fromSource, (node < sources_) == fromSource);
      node = parent_[node];
    }
  };
  Index leaving = -1;
  bool onSourceSide = false;
  walk([&](Index node, bool fromSource, bool loses) {
    if (!loses || (leaving >= 0 && flow_[node] >= flow_[leaving])) return;
    leaving = node;
    onSourceSide = fromSource;
  });
  const std::int64_t amount = flow_[leaving];
  walk([&](Index node, bool, bool loses) { flow_[node] += loses ? -amount : amount; });

  const Index top = onSourceSide ? source : target;
  std::int64_t carried = amount;
  for (Index node = top; node != parent_[leaving]; node = parent_[node]) std::swap(carried, flow_[node]);
  std::erase(neighbours_[leaving], parent_[leaving]);
  std::erase(neighbours_[parent_[leaving]], leaving);
  link(source, target);
  hang(top, onSourceSide ? target : source);
}

bool NetworkSimplex::advance(Index pivots, Progress& progress) {
  for (; pivots > 0; --pivots, ++pivots_) {
    progress.checkpoint();
    const Index route = findEntering();
    if (route < 0 && !raiseCap()) return true;
    if (route >= 0) pivot(route % sources_, sources_ + route / sources_);
  }
  return false;
}

Vector NetworkSimplex::plan() const {
  const Vector flows = flowsFor(marginals_);
  const double negligible = 4 * kEpsilon * marginals_.sum();
  Vector routes = Vector::Zero(cost_.size());
  for (Index node = 1; node < flows.size(); ++node)
    routes[routeOf(node, parent_[node])] = flows[node] > negligible ? flows[node] : 0;
  return routes;
}

}  // namespace pdscope
