#pragma once

#include <cstdint>

#include "core/algorithms/transport/spanning_tree.h"
#include "core/base/progress.h"
#include "core/base/types.h"

namespace pdscope {

/// About the largest cost that is not a price to forbid its route: the one before the first wide gap in their sizes.
double ordinaryCost(const Matrix& cost);

/// The transportation simplex. Its basis is a tree on the sources and targets. Its flows are whole numbers, perturbed
/// so that none is ever zero and it cannot cycle; the plan is worked out from the true marginals.
///
/// Empty routes stay in the tree, where a huge price would swamp the multipliers. So costs are capped, and the cap is
/// raised only while the best plan uses a route that it cuts.
///
/// Most pivots come from a shortlist of routes, as in Gottschlich and Schuhmacher's method. LEMON's simplex cannot be
/// stepped or cancelled, and its integer costs cannot hold a price of 1e32 beside one of 1.
class NetworkSimplex {
 public:
  /// The arguments must outlive this; the marginals are the sources' and then the targets'.
  NetworkSimplex(const Matrix& cost, const Vector& marginals, Progress& progress);

  /// Pivots on the shortlist, and then once looks at every route. Returns whether the plan is optimal.
  bool advance(Progress& progress);
  Index pivots() const { return pivots_; }
  Vector plan() const;
  /// With cost + y of the source + y of the target = 0 on the tree.
  const Vector& y() const { return y_; }

 private:
  using Node = SpanningTree::Node;
  struct Route {
    Node source;
    Node target;
    double cost;
  };

  Index routeOf(Index a, Index b) const { return (std::max(a, b) - sources_) * sources_ + std::min(a, b); }
  std::vector<std::int64_t> wholeMarginals() const;
  void listCheapRoutes();
  void plantTree();
  void settleMultipliers();
  template <class Amounts>
  Amounts flowsFor(Amounts left) const;
  void capCosts(double cap);
  bool raiseCap();
  bool isWorthIt(const Route& route, double reduced) const {
    return reduced < -2e-14 * (std::abs(y_[route.source]) + std::abs(y_[route.target])) &&
           tree_.parent(route.source) != route.target && tree_.parent(route.target) != route.source;
  }
  void pivotOnShortlist(Progress& progress);
  void pivotOnAllRoutes(Progress& progress);
  void pivot(const Route& entering, double reduced);

  const Matrix& trueCost_;
  double cap_ = kInfinity;  ///< on the size of a cost
  Matrix cappedCost_;       ///< empty while no cost is over the cap
  Eigen::Map<const Matrix> cost_;
  const Vector& marginals_;
  Index sources_;
  SpanningTree tree_;
  std::vector<std::int64_t> flow_;  ///< between a node and its parent
  Vector y_;
  std::vector<Route> shortlist_;
  Index pivots_ = 0;
};

}  // namespace pdscope
