#pragma once

#include "core/algorithms/basis_pursuit/average_restarts.h"
#include "core/algorithms/basis_pursuit/working_set.h"
#include "core/algorithms/primal_dual/primal_dual.h"
#include "core/algorithms/step_sizes.h"

namespace pdscope {

/// Algorithm 1 on one system, with a working set, restarts and a σ that adapts.
class RestartedPrimalDual {
 public:
  /// `model` holds the same system and g as `problem`.
  RestartedPrimalDual(const Model& model, const L1System& problem, const SolverOptions& options);

  void advance(Index epoch, std::vector<Event>& events);
  void setSteps(const Steps& steps) { setSigma(scale_.sigma(steps)); }
  void restartAt(const Candidate& point);

  const PrimalDual& method() const { return method_; }
  Index epochs() const { return epochs_; }

 private:
  void setSigma(double sigma);
  void sweep();

  L1System problem_;
  Partition partition_;
  StepScale scale_;
  const Vector& squaredNorms_;
  Steps steps_;  ///< for the factor only
  PrimalDual method_;
  WorkingSet workingSet_;
  std::optional<AverageRestarts> restarts_;
  Index epochs_ = 0;
};

}  // namespace pdscope
