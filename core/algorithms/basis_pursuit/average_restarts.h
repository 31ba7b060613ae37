#pragma once

#include "core/algorithms/common/l1_system.h"
#include "core/algorithms/common/restarts.h"

namespace pdscope {

/// Where the iterates circle the optimum, their mean lies nearer to it. This says when to start again from the better
/// of the mean and the last iterate, and with which σ: the one at which x and y have as far to go.
class AverageRestarts {
 public:
  struct Advice {
    std::optional<Candidate> mean;  ///< nothing when the last iterate is better
    double balancedSigma;           ///< for a whole epoch, σp
  };

  /// `norms` holds, for each column, the norm of its block.
  AverageRestarts(const L1System& problem, Vector norms, const Candidate& start);

  /// Call after each epoch.
  std::optional<Advice> observe(const Vector& x, const Vector& y);

 private:
  struct Assessed {
    Vector x;
    Vector gradient;
    double error;
  };
  Assessed assess(const Vector& x, const Vector& y) const;

  L1System problem_;
  Vector norms_;
  Assessed anchor_;
  Candidate sum_;
  // The error of a randomized iteration rises and falls by chance, so a rise is no reason to restart.
  RestartSchedule schedule_{{.necessaryDecay = 0, .artificialShare = 1.0 / 3}};
};

}  // namespace pdscope
