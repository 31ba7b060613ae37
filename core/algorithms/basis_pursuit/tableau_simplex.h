#pragma once

#include "core/algorithms/common/l1_system.h"

namespace pdscope {

/// The simplex method for an optimum with as many non-zeros as rows, from a point near it. Any m independent columns
/// are a basis, since each entry may take either sign. The tableau holds only the few hundred other columns that are
/// near their bounds, so a pivot costs a fraction of a pass over A. The entering column is the steepest edge, and the
/// step goes through as many changes of sign as pay, as Barrodale and Roberts do.
///
/// The tableau is only as exact as the normal equations, so the ActiveSetAlm finishes from what this reaches.
class TableauSimplex {
 public:
  /// Whether it suits the problem: a dense, wide A of some size, and entries of either sign.
  static bool appliesTo(const L1System& problem);
  /// About the work of making the tableau.
  static double costOfSetUp(const LinearSystem& system);

  TableauSimplex(const L1System& problem, const Candidate& near);

  enum class State {
    Running,
    Optimum,     ///< as far as the tableau can tell
    Degenerate,  ///< fewer columns fit b, or A lacks rank; the other methods suit that better
  };
  /// Pivots until the state is no longer Running, or about `work` is spent.
  State advance(double work);
  Candidate candidate();
  Index pivots() const { return pivots_; }

 private:
  Vector multiplier();
  void admit(const Indices& columns);
  void measure(Index place);
  bool pivot();
  bool isDegenerate() const;

  L1System problem_;
  FactoredActiveSet first_;  ///< the first basis, which stays among the columns
  Indices basis_;
  Indices others_;
  Vector values_;   ///< of x on the basis
  Vector slopes_;   ///< their signs times their weights
  Matrix tableau_;  ///< each other column in terms of the basis
  Vector gains_;    ///< −Aⱼᵀy of each other column
  Vector lengths_;  ///< the squared length of its edge
  Index pivots_ = 0;
};

}  // namespace pdscope
