#pragma once

#include "core/algorithms/common/work_counter.h"
#include "core/linalg/orthonormal.h"

namespace pdscope {

/// The preconditioner. It writes A = LW, where W has as many rows as A has rank and, with its columns scaled,
/// orthonormal ones. The minimisers of ‖Ax − b‖ are then the solutions of Wx = L⁺b, a system that always has some and
/// in which no direction is slower than another. x keeps its meaning; y does not.
class Whitening {
 public:
  Whitening(const LinearSystem& original, Progress& progress);

  const std::shared_ptr<const LinearSystem>& system() const { return system_; }
  /// The multiply-adds that it took.
  double arithmetic() const { return static_cast<double>(factor_.size()) * static_cast<double>(system_->cols()); }
  /// L⁺b, for any b.
  Vector rightHandSide(const Vector& b) const { return leastSquares(b(rowOrder_)); }
  /// Between multipliers with Aᵀy = Wᵀŷ.
  Vector toOriginal(const Vector& whitened) const;
  Vector fromOriginal(const Vector& y) const;

 private:
  bool hasFullRank() const { return factor_.rows() == factor_.cols(); }
  Vector leastSquares(const Vector& b) const;

  Indices rowOrder_;
  Matrix factor_;          ///< Lᵀ, with L's rows in that order: upper trapezoidal
  Orthonormalized range_;  ///< of L, where it is not square
  std::shared_ptr<const LinearSystem> system_;
};

/// Whitening waits until the run has cost as much as it would, so it at most doubles the time of a run that did not
/// need it.
class WhiteningBudget {
 public:
  /// The system must outlive this.
  explicit WhiteningBudget(const LinearSystem& system) : system_(system) {}

  /// After that much work. Never, where the dense copies would not fit in memory.
  bool allows(double work);

 private:
  const LinearSystem& system_;
  double cost_ = kNaN;
};

}  // namespace pdscope
