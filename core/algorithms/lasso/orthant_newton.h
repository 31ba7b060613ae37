#pragma once

#include "core/algorithms/common/active_set.h"
#include "core/functions/sparse_penalty.h"

namespace pdscope {

/// While no entry changes its sign, the lasso is a quadratic. This goes to that quadratic's minimum, and drops each
/// entry that reaches zero on the way. Its factor lasts from call to call. For groups of one only.
class OrthantNewton {
 public:
  /// For ½‖Ax − b‖² + scale·g(x) at any scale, unless g has a ridge: that ties it to this one.
  OrthantNewton(const LinearSystem& system, const SparsePenalty& g, double scale, WorkCounter& work)
      : system_(system), g_(g), support_(system, work, scale * g.ridge()) {}

  /// About the work of the next call; infinite when x has too many non-zeros.
  double costAt(const Vector& x) const;
  void improve(Vector& x, double scale);

 private:
  ActiveSet::Step longestStep(const Vector& x, const Vector& direction, double longest) const;
  Vector slopesAt(const Vector& x) const;
  void takeSupportOf(Vector& x);
  void admit(Index j, Vector& x);

  const LinearSystem& system_;
  const SparsePenalty& g_;
  FactoredActiveSet support_;
};

}  // namespace pdscope
