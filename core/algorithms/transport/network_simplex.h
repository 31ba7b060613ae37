#pragma once

#include <cstdint>

#include "core/base/progress.h"
#include "core/base/types.h"

namespace pdscope {

/// The transportation simplex. Its basis is a tree on the sources and targets. Its flows are whole numbers, perturbed
/// so that none is ever zero and it cannot cycle; the plan is worked out from the true marginals.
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
  Index findEntering();
  void pivot(Index source, Index target);

  const Matrix& cost_;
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
