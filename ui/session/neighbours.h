#pragma once

#include "core/algorithms/step_sizes.h"
#include "ui/session/jobs.h"
#include "ui/session/run.h"

namespace pdscope {

/// These steps with σ at that position of its slider. It has three digits, so that the number shown is the number used.
Steps stepsAtPosition(Steps steps, const StepScale& scale, int position);

/// While the window is idle, solves for the positions of the σ slider beside the present one, so that a drag finds its
/// curves ready. It stops when they are done, or as soon as there is other work.
class Neighbours : public QObject {
 public:
  Neighbours();

  /// Begins after a moment, unless halt() comes first. `run` has ended, with the steps in the middle.
  void prepareAround(const std::shared_ptr<const LoadedProblem>& loaded, const Run& run, const StepScale& scale);
  /// Keeps what is ready.
  void halt();
  void clear();
  /// Null where it is not ready.
  const RunState* find(const Settings& settings) const;
  bool busy() const { return delay_.isActive() || job_ != 0; }

 private:
  void solveNext();

  Jobs jobs_;  // its own, since this is no work that the user waits for
  Jobs::Id job_ = 0;
  QTimer delay_;
  std::shared_ptr<const LoadedProblem> loaded_;
  std::vector<Settings> wanted_;                                     ///< the nearest first
  double seconds_ = 0;                                               ///< that one of them may take
  std::vector<std::pair<Settings, std::optional<RunState>>> tried_;  ///< without a state where it took too long
};

}  // namespace pdscope
