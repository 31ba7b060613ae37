#pragma once

#include "core/algorithms/primal_dual/screening.h"
#include "core/functions/prox.h"
#include "core/operators/linear_system.h"
#include "core/solver/algorithm.h"

namespace pdscope {

/// Algorithm 1 of Luke and Malitsky, "Block-coordinate primal-dual method for the nonsmooth minimization over linear
/// constraints". With one block it is the Chambolle–Pock method. For a block i of p:
///
///     xᵢ⁺ = prox of (τᵢ/p)gᵢ at xᵢ − (τᵢ/p)Aᵢᵀy,    t = xᵢ⁺ − xᵢ
///     y⁺  = y + u + σ(p + 1)Aᵢt
///     u⁺  = u + σAᵢt                                so that u = σ(Ax − b)
class PrimalDual {
 public:
  /// Starts at x = 0 and y = u. The system and g must outlive this.
  PrimalDual(const LinearSystem& system, const Prox& g, Partition blocks, double sigma, Vector tau);

  /// One step, on block i.
  void update(Index i);
  /// That many steps on blocks which are taken not to move.
  void skip(double steps);
  /// Steps on the given blocks in turn, each after `idleSteps` skipped ones.
  void sweep(IndexSpan blocks, Progress& progress, double idleSteps = 0);

  /// Keeps x and y. The theorem, and the average, hold from here on.
  void setSteps(double sigma, Vector tau);
  void restartAt(Vector x, Vector y);
  /// Takes s to be the average of that many epochs so far.
  void resumeAverage(const Vector& s, Index epochs);

  double sigma() const { return sigma_; }
  const Vector& x() const { return x_; }
  Vector y() const { return dual_.v + dual_.k * dual_.u; }
  Vector residual() const { return dual_.u / sigma_; }
  /// With s of Algorithm 2, a weighted mean of the iterates.
  Iterate iterate() const;

 private:
  void fold();
  void restartAverage();

  const LinearSystem& system_;
  const Prox& g_;
  Partition blocks_;
  bool collective_;
  double p_;
  double sigma_;
  Vector tau_;
  Vector x_;
  DualPair dual_;
  Screening screening_;
  Vector move_;

  double steps_ = 0;  ///< since the average began
  Vector lag_;        ///< steps·(s − x)
  Vector origin_;     ///< y − u when the average began
};

}  // namespace pdscope
