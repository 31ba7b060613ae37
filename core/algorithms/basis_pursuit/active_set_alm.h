#pragma once

#include "core/algorithms/common/l1_system.h"

namespace pdscope {

struct ActiveSetAlmConstants {
  /// The first ρ, over the one at which a residual as long as b would move y by its own length.
  double firstPenalty = 1e3;
  /// ρ grows by this whenever a subproblem's support is not the optimum's. More saves rounds, and costs more pivots in
  /// each.
  double penaltyGrowth = 10;
  /// Beyond this ρ, in the same unit, round-off decides every pivot, and the method gives up.
  double lastPenalty = 1e16;
  /// A shortlisted column enters without a full pricing while it has this share of the last full pricing's violation.
  double partialPricing = 0.3;
};

/// An active-set augmented Lagrangian method, for any optimum of basis pursuit. Each subproblem
///
///     minimise  Σ wⱼ|xⱼ| + y₀ᵀ(Ax − b) + ½ρ‖Ax − b‖²
///
/// is solved exactly, by changing one column of the support at a time. Each change lowers that sum, so degenerate
/// optima cannot make it cycle; and for a large enough ρ its support is the optimum's.
class ActiveSetAlm {
 public:
  ActiveSetAlm(const L1System& problem, const Vector& x, const Vector& y);

  enum class State {
    Running,
    Optimum,     ///< candidate() looks optimal. Further pivots sharpen it.
    Infeasible,  ///< candidate() is the closest fit with x ≥ 0
    Stuck,       ///< in rounding, or out of room
  };
  /// Pivots until the state is no longer Running, or about `work` is spent.
  State advance(double work);

  const Candidate& candidate() const { return hasProposal_ ? proposal_ : point_; }
  Index pivots() const { return pivots_; }

  /// Roughly the work of one pivot at that many non-zeros.
  static double costOfPivot(const LinearSystem& system, Index size);

 private:
  static constexpr ActiveSetAlmConstants kConstants{};
  using Stop = ActiveSet::Step;

  State step();
  Stop firstZero(const Vector& direction, double longest) const;
  void move(const Vector& direction, const Stop& stop);
  void minimiseOnSupport();
  std::optional<Index> price();
  bool enter(Index j);
  State testOptimality();
  State raisePenalty();

  L1System problem_;
  FactoredActiveSet support_;
  Candidate point_;  ///< with y = y₀ + ρ(Ax − b)
  Vector signs_;
  double penalty_;  ///< ρ
  double greatestPenalty_;
  bool isMinimal_ = false;  ///< x is the minimiser on its support
  Indices shortlist_;
  double worthPricing_ = 0;
  Index pivots_ = 0;
  Candidate proposal_;
  bool hasProposal_ = false;
};

}  // namespace pdscope
