#pragma once

#include "core/algorithms/common/l1_system.h"

namespace pdscope {

/// The sure finish, for any optimum: the method of multipliers, with each subproblem
///
///     minimise  Σ wⱼ|xⱼ| + y₀ᵀ(Ax − b) + ½ρ‖Ax − b‖²
///
/// solved exactly by changing one column of the support at a time. Each change lowers that sum, so degenerate optima
/// cannot make it cycle; and for a large enough ρ its support is the optimum's.
class ActiveSetAlm {
 public:
  ActiveSetAlm(const L1System& problem, const Vector& x, const Vector& y);

  enum class State {
    Going,
    Optimum,     ///< candidate() looks optimal. Going on sharpens it.
    Infeasible,  ///< candidate() is the closest fit with x ≥ 0
    Stuck,       ///< in rounding, or out of room
  };
  /// Pivots until there is news, or about `work` is spent.
  State advance(double work);

  const Candidate& candidate() const { return hasNews_ ? news_ : point_; }
  Index pivots() const { return pivots_; }

  /// Roughly the work of one pivot at that many non-zeros.
  static double costOfPivot(const LinearSystem& system, Index size);

 private:
  struct Stop {
    double length;
    Index position = -1;
  };

  State step();
  Stop firstZero(const Vector& direction, double longest) const;
  void move(const Vector& direction, const Stop& stop);
  void balance();
  std::optional<Index> price();
  bool enter(Index j);
  State review();
  State raisePenalty();

  L1System problem_;
  FactoredActiveSet support_;
  Candidate point_;  ///< with y = y₀ + ρ(Ax − b)
  Vector signs_;
  double penalty_;  ///< ρ
  double greatestPenalty_;
  bool balanced_ = false;  ///< x is the minimiser on its support
  Indices shortlist_;
  double worthPricing_ = 0;
  Index pivots_ = 0;
  Candidate news_;
  bool hasNews_ = false;
};

}  // namespace pdscope
