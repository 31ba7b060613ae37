#pragma once

#include <cstdint>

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
/// LEMON's takes 0.2 to 0.3 s at 1000×1000, where this takes 0.6 s with a plan for each epoch. But it cannot be stepped
/// or cancelled, and its integer costs cannot hold a price of 1e32 beside one of 1.
class NetworkSimplex {
 public:
  /// Fills the routes in order of cost + y of their two ends. All the arguments must outlive this; the marginals are
  /// the sources' and then the targets'.
  NetworkSimplex(const Matrix& cost, const Vector& marginals, const Vector& y, Progress& progress);

  /// Makes at most that many pivots. Returns whether the plan is optimal.
  bool advance(Index pivots, Progress& progress);
  Index pivots() const { return pivots_; }
  Vector plan() const;
  /// With cost + y of the source + y of the target = 0 on the tree.
  const Vector& y() const { return y_; }

 private:
  Index routeOf(Index a, Index b) const { return (std::max(a, b) - sources_) * sources_ + std::min(a, b); }
  std::vector<std::int64_t> wholeMarginals() const;
  void link(Index a, Index b);
  void hang(Index node, Index from);
  template <class Amounts>
  Amounts flowsFor(Amounts left) const;
  void capCosts(double cap);
  bool raiseCap();
  Index findEntering();
  void pivot(Index source, Index target);

  const Matrix& trueCost_;
  double cap_ = kInfinity;  ///< on the size of a cost
  Matrix cappedCost_;       ///< empty while no cost is over the cap
  Eigen::Map<const Matrix> cost_;
  const Vector& marginals_;
  Index sources_;
  std::vector<Indices> neighbours_;
  Indices parent_;
  Indices depth_;
  std::vector<std::int64_t> flow_;  ///< between a node and its parent
  Vector y_;
  Indices pending_;
  Index nextTarget_ = 0;
  Index pivots_ = 0;
};

}  // namespace pdscope
