#include "core/algorithms/transport/network_simplex.h"

#include "core/base/memory.h"
#include "core/linalg/kernels.h"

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

NetworkSimplex::NetworkSimplex(const Matrix& cost, const Vector& marginals, Progress& progress)
    : trueCost_(cost),
      cost_(cost.data(), cost.rows(), cost.cols()),
      marginals_(marginals),
      sources_(cost.rows()),
      y_(Vector::Zero(marginals.size())) {
  capCosts(1e3 * ordinaryCost(cost));
  listCheapRoutes();
  progress.checkpoint();
  plantTree();
}

// The few cheapest of each target and of each source, in one pass.
void NetworkSimplex::listCheapRoutes() {
  constexpr Index kEach = 6;
  Matrix cheapest = Matrix::Constant(kEach, y_.size(), kInfinity);
  Eigen::Matrix<Node, Eigen::Dynamic, Eigen::Dynamic> others =
      decltype(others)::Constant(kEach, y_.size(), SpanningTree::kNone);
  Vector bars = Vector::Constant(y_.size(), kInfinity);
  const auto offer = [&](Index node, Index other, double cost) {
    Index place = kEach - 1;
    for (; place > 0 && cheapest(place - 1, node) > cost; --place) {
      cheapest(place, node) = cheapest(place - 1, node);
      others(place, node) = others(place - 1, node);
    }
    cheapest(place, node) = cost;
    others(place, node) = static_cast<Node>(other);
    bars[node] = cheapest(kEach - 1, node);
  };
  for (Index j = 0; j < cost_.cols(); ++j) {
    const double* column = cost_.col(j).data();
    for (Index i = 0, target = sources_ + j; i < sources_; ++i) {
      if (column[i] < bars[target]) offer(target, i, column[i]);
      if (column[i] < bars[i]) offer(i, target, column[i]);
    }
  }
  for (Node node = 0; node < y_.size(); ++node) {
    for (Index place = 0; place < kEach && others(place, node) != SpanningTree::kNone; ++place) {
      const Node other = others(place, node);
      if (node < sources_ || cheapest(place, node) >= bars[other])
        shortlist_.push_back({std::min(node, other), std::max(node, other), cheapest(place, node)});
    }
  }
}

// Fills the listed routes, cheapest first, and then each open target from the cheapest open sources. Each route closes
// one node, so together they make a tree.
void NetworkSimplex::plantTree() {
  std::vector<std::int64_t> left = wholeMarginals();
  std::vector<std::vector<Node>> neighbours(left.size());
  const auto fill = [&](Node source, Node target) {
    const std::int64_t amount = std::min(left[source], left[target]);
    if (amount == 0) return;
    left[source] -= amount;
    left[target] -= amount;
    neighbours[source].push_back(target);
    neighbours[target].push_back(source);
  };
  std::vector<Route> byCost = shortlist_;
  std::ranges::stable_sort(byCost, {}, &Route::cost);
  for (const Route& route : byCost) fill(route.source, route.target);
  std::vector<Node> open;
  for (Node source = 0; source < sources_; ++source) {
    if (left[source] > 0) open.push_back(source);
  }
  for (auto target = static_cast<Node>(sources_); target < y_.size(); ++target) {
    while (left[target] > 0) {
      const auto source = std::ranges::min_element(open, {}, [&](Node each) { return cost_(each, target - sources_); });
      fill(*source, target);
      if (left[*source] == 0) open.erase(source);
    }
  }
  tree_ = SpanningTree(neighbours);
  flow_ = flowsFor(wholeMarginals());
  settleMultipliers();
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
  shortlist_.clear();
  settleMultipliers();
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

// Afresh from the costs, since the pivots' increments gather round-off.
void NetworkSimplex::settleMultipliers() {
  y_[0] = 0;
  for (Node node = tree_.next(0); node != 0; node = tree_.next(node))
    y_[node] = -cost_(routeOf(node, tree_.parent(node))) - y_[tree_.parent(node)];
}

// From the leaves up, each node trades with its parent what its children have left it.
template <class Amounts>
Amounts NetworkSimplex::flowsFor(Amounts left) const {
  for (Node node = tree_.previous(0); node != 0; node = tree_.previous(node)) left[tree_.parent(node)] -= left[node];
  return left;
}

void NetworkSimplex::pivot(const Route& entering, double reduced) {
  // On the way up from either end, the links above nodes of that end's own kind lose flow. An ancestor is the larger.
  const auto walk = [&](auto visit) {
    Node a = entering.source;
    for (Node b = entering.target; a != b;) {
      if (tree_.size(a) < tree_.size(b)) {
        visit(a, true, a < sources_);
        a = tree_.parent(a);
      } else {
        visit(b, false, b >= sources_);
        b = tree_.parent(b);
      }
    }
    return a;
  };
  Node leaving = SpanningTree::kNone;
  bool onSourceSide = false;
  std::int64_t amount = std::numeric_limits<std::int64_t>::max();
  const Node join = walk([&](Node node, bool fromSource, bool loses) {
    if (!loses || flow_[node] >= amount) return;
    leaving = node;
    onSourceSide = fromSource;
    amount = flow_[node];
  });
  for (const Node end : {entering.source, entering.target}) {
    std::int64_t change = -amount;
    for (Node node = end; node != join; node = tree_.parent(node), change = -change) flow_[node] += change;
  }
  const Node top = onSourceSide ? entering.source : entering.target;
  std::int64_t carried = amount;
  for (Node node = top; node != tree_.parent(leaving); node = tree_.parent(node)) std::swap(carried, flow_[node]);
  tree_.rehang(leaving, top, onSourceSide ? entering.target : entering.source, join);

  // Either side of the new link can take up its reduced cost, so the smaller does.
  const bool isSmaller = 2 * Index{tree_.size(top)} < y_.size();
  const double ofSources = onSourceSide == isSmaller ? -reduced : reduced;
  const std::array changes{-ofSources, ofSources};
  const Node after = tree_.next(tree_.last(top));
  const Node stop = isSmaller ? after : top;
  for (Node node = isSmaller ? top : after; node != stop; node = tree_.next(node))
    y_[node] += changes[node < sources_ ? 1 : 0];
  ++pivots_;
}

// The best of each block of routes enters, until a whole round gives none.
void NetworkSimplex::pivotOnShortlist(Progress& progress) {
  const auto block = static_cast<std::size_t>(2 * std::sqrt(shortlist_.size())) + 8;
  // Round-off in the multipliers could otherwise keep this going.
  const Index limit = pivots_ + 4 * y_.size();
  for (Index before = -1; before < pivots_ && pivots_ < limit;) {
    progress.checkpoint();
    before = pivots_;
    for (std::size_t first = 0; first < shortlist_.size(); first += block) {
      double best = 0;
      const Route* entering = nullptr;
      for (const Route& route : std::span(shortlist_).subspan(first, std::min(block, shortlist_.size() - first))) {
        const double reduced = route.cost + y_[route.source] + y_[route.target];
        entering = reduced < best ? &route : entering;
        best = std::min(best, reduced);
      }
      if (entering != nullptr && isWorthIt(*entering, best)) pivot(*entering, best);
    }
    if (pivots_ - before < 3) break;
  }
}

// The best route to each target enters at once if it saves anything, and joins the shortlist.
void NetworkSimplex::pivotOnAllRoutes(Progress& progress) {
  for (Index j = 0; j < cost_.cols(); ++j) {
    progress.checkpoint();
    const auto [source, least] = kernels::leastSum(cost_.col(j).data(), y_.data(), sources_);
    const Route route{static_cast<Node>(source), static_cast<Node>(sources_ + j), cost_(source, j)};
    const double reduced = least + y_[route.target];
    if (!isWorthIt(route, reduced)) continue;
    pivot(route, reduced);
    shortlist_.push_back(route);
  }
}

bool NetworkSimplex::advance(Progress& progress) {
  pivotOnShortlist(progress);
  settleMultipliers();
  // The longer it is, the more each pivot costs; so the dearest half goes.
  if (std::ssize(shortlist_) > 10 * y_.size()) {
    const auto reducedCost = [this](const Route& route) { return route.cost + y_[route.source] + y_[route.target]; };
    const auto middle = shortlist_.begin() + std::ssize(shortlist_) / 2;
    std::ranges::nth_element(shortlist_, middle, {}, reducedCost);
    shortlist_.erase(middle, shortlist_.end());
  }
  const Index before = pivots_;
  pivotOnAllRoutes(progress);
  return pivots_ == before && !raiseCap();
}

Vector NetworkSimplex::plan() const {
  const Vector flows = flowsFor(marginals_);
  const double negligible = 4 * kEpsilon * marginals_.sum();
  Vector routes = allocateVector(cost_.size());
  routes.setZero();
  for (Node node = 1; node < flows.size(); ++node)
    routes[routeOf(node, tree_.parent(node))] = flows[node] > negligible ? flows[node] : 0;
  return routes;
}

}  // namespace pdscope
