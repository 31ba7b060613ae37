#pragma once

#include "core/algorithms/primal_dual/screening.h"
#include "core/algorithms/primal_dual/varying_steps.h"
#include "core/functions/prox.h"
#include "core/functions/smooth_term.h"
#include "core/operators/linear_system.h"
#include "core/run/algorithm.h"

namespace pdscope {

/// The paper's "possible generalizations" of Algorithm 1. As they stand here, all are off.
struct Generalisations {
  /// Minimise g + h: ∇ᵢh(x) is added to Aᵢᵀy. It must outlive the iteration.
  const SmoothTerm* h = nullptr;
  /// q blocks move at once from the same y: p/q stands for p, and their Aᵢt add up.
  Index blocksPerStep = 1;
  /// Each block's modulus of strong convexity, for VaryingSteps: θp then stands for p in the step of y. Empty for fixed
  /// steps.
  Vector convexity = {};
};

/// Algorithm 1 of Luke and Malitsky, "Block-coordinate primal-dual method for the nonsmooth minimization over linear
/// constraints". With one block it is the Chambolle–Pock method. For a block i of p:
///
///     xᵢ⁺ = prox of (τᵢ/p)gᵢ at xᵢ − (τᵢ/p)Aᵢᵀy,    t = xᵢ⁺ − xᵢ
///     y⁺  = y + u + σ(p + 1)Aᵢt
///     u⁺  = u + σAᵢt                                so that u = σ(Ax − b)
class PrimalDual {
 public:
  /// Starts at x = 0 and y = u. The system and g must outlive this.
  PrimalDual(const LinearSystem& system, const Prox& g, const Partition& blocks, double sigma, Vector tau,
             Generalisations general = {});

  /// One step, on block i.
  void update(Index i);
  /// One step, on several different blocks.
  void update(IndexSpan blocks);
  /// That many steps on blocks which are taken not to move.
  void skip(double steps);
  /// Steps on the given blocks in turn, q at a time, each after `idleSteps` skipped ones.
  void sweep(IndexSpan blocks, Progress& progress, double idleSteps = 0);

  /// Keeps x and y. The theorem, and the average, hold from here on.
  void setSteps(double sigma, Vector tau);
  void restartAt(Vector x, Vector y);
  /// Takes s to be the average of that many epochs so far.
  void resumeAverage(const Vector& s, Index epochs);

  double sigma() const { return sigma_ * varying_.growth(); }
  const Vector& x() const { return x_; }
  Vector y() const { return dual_.v + dual_.k * dual_.u; }
  Vector residual() const { return dual_.u / sigma_; }
  /// With s of Algorithm 2, a weighted mean of the iterates.
  Iterate iterate() const;

 private:
  template <class Entries>
  void propose(Columns run, double step, Entries&& t);
  template <class Entries>
  void moveTo(Columns run, Entries&& t);
  void fold();
  void beginSteps();
  void restartAverage();

  const LinearSystem& system_;
  const Prox& g_;
  Partition blocks_;
  bool collective_;
  Generalisations general_;
  std::unique_ptr<SmoothTerm::Follower> smooth_;
  VaryingSteps varying_;
  double p_;      ///< the steps in an epoch
  double sigma_;  ///< the one in u, which varying steps begin at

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
