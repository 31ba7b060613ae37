#pragma once

#include "core/algorithms/lasso/orthant_newton.h"

namespace pdscope {

struct CoordinateDescentConstants {
  /// The working set is twice the support, and at least this many groups. More means fewer passes over all of A.
  Index leastWorkingSet = 100;
  /// A group joins when its correlation reaches this share of its weight, since the others' moves may tip it in.
  double nearlyActive = 0.9;
  /// Sweeps in one Anderson extrapolation.
  Index andersonDepth = 5;
  /// Extrapolations before the working set is chosen anew.
  int roundsPerWorkingSet = 20;
  /// λ falls by about this much in each stage of the continuation. Lower it if too many entries come in at once.
  double continuation = 5;
};

/// Minimises ½‖Ax − b‖² + scale·g(x) by exact steps on the groups of a working set. It extrapolates as Bertrand and
/// Massias do in "Anderson acceleration of coordinate descent", and takes Newton steps when they cost less.
class WorkingSetDescent {
 public:
  /// The system, g and the progress must outlive this.
  WorkingSetDescent(const LinearSystem& system, const SparsePenalty& g, Vector start, Progress& progress);

  /// One working set, with one pass over A. Returns how far x is from stationary, relative to the penalty's slope.
  double advance(double scale, double tolerance);

  const Vector& x() const { return x_; }
  const Vector& residual() const { return residual_; }
  double passes() const { return work_.passes(system_.a()); }
  /// The least scale at which no penalised group would grow: λmax, at x = 0.
  double criticalScale() const;

 private:
  static constexpr CoordinateDescentConstants kConstants{};

  void chooseWorkingSet(double scale);
  void descend(double scale, double enough);
  double sweep(double scale);
  void extrapolate(const Matrix& history, double scale);
  bool tryNewton(double scale);
  void keepIfLower(Vector candidate, double scale);
  Vector distancesAt(double scale) const { return scale * g_.stationarity(x_, gradient_ / scale); }

  const LinearSystem& system_;
  const SparsePenalty& g_;
  WorkCounter work_;
  Vector x_;
  Vector residual_;
  Vector gradient_;
  Indices groups_;   ///< the working set
  Indices entries_;  ///< of those groups
  std::optional<OrthantNewton> newton_;
  double stage_ = kInfinity;  ///< the scale that the last working set was solved for
  double newtonScale_ = kNaN;
  double sinceNewton_ = 0;  ///< the work of sweeps
};

}  // namespace pdscope
