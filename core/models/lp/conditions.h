#pragma once

#include "core/models/lp/program.h"

namespace pdscope {

/// What can be proved of a linear program, from the user's own numbers and in the user's own units. Each row and column
/// is held to its own size, so that a large one cannot excuse a small one.
class Conditions {
 public:
  /// The program must outlive this.
  explicit Conditions(const Program& program);

  bool isOptimal(const Vector& x, const Vector& y, double tolerance) const;
  /// Each tidies a rough direction, and returns it if it then is a proof, for an A that differs from the user's by 1e-9
  /// of each entry at most; and otherwise nothing. The first shows that no x is feasible, and the second that the
  /// objective falls without end from any x that is.
  std::optional<Vector> farkasRay(const Vector& y, double negligible) const;
  std::optional<Vector> improvingRay(const Vector& direction, double negligible) const;

 private:
  const Program& program_;
  SparseMatrix sizes_;  ///< |A|
  // Of the scaled data. They stand in for the size of a row or a column whose own terms vanish.
  double finestBound_;
  double finestCost_;
};

}  // namespace pdscope
