#pragma once

#include "core/algorithms/step_sizes.h"
#include "ui/session/neighbours.h"
#include "ui/session/runner.h"

namespace pdscope {

bool differOnlyInSteps(Settings first, const Settings& second);

/// Holds the settings, and decides when the scratch run starts: a run is queued until the problem is loaded and its
/// block norms are measured. Unless a run with newer settings is on its way, the settings are the selected run's.
class Scheduler : public QObject {
  Q_OBJECT

 public:
  using RunMode = Runner::RunMode;

  /// `loading` tells whether another problem is on its way.
  Scheduler(Jobs& jobs, RunList& runs, std::function<bool()> loading);

  const Settings& settings() const { return settings_; }
  /// Empty while it is being measured.
  const std::optional<StepScale>& stepScale() const { return scale_; }
  bool measuring() const { return scaleJob_ != 0; }
  const Progress* progress() const { return jobs_.progressOf(scaleJob_); }
  bool hasQueuedRun() const { return queued_.has_value(); }
  Runner& runner() { return runner_; }
  const Runner& runner() const { return runner_; }

  /// Abandons all runs, but not a queued one. Null for a problem that cannot be solved. Emits nothing.
  void setProblem(std::shared_ptr<const LoadedProblem> loaded, const Settings& settings);
  /// New steps alone change the scratch run if it is selected and going. Otherwise they solve again at full speed, as
  /// a new λ or δ does from the last answer. Any other change starts a new run.
  void apply(const Settings& settings);

  void queue(const RunMode& mode);
  void clearQueue() { queued_.reset(); }
  void run();
  void pause();
  void step();
  void stopRuns(Runner::Which which = Runner::Which::All);
  void stopMeasuring() { jobs_.drop(scaleJob_); }
  /// Starts these runs in place of those that are not kept, and selects the first one with the method `selected`.
  void race(const std::vector<Settings>& entrants, Method selected, const RunMode& mode = {});
  /// To be told whenever the window's work may have changed. Idle time goes to the neighbours of σ.
  void setIdle(bool isIdle);
  const Neighbours& neighbours() const { return neighbours_; }

 signals:
  /// The settings, or their step scale.
  void settingsChanged();
  void activityChanged();
  void failed(const QString& message);

 private:
  bool ready() const { return loaded_ && !loading_() && !measuring(); }
  /// `inBackground` keeps the old scale meanwhile, and holds no run up.
  void measureScale(bool inBackground = false);
  void launchQueued();
  void takeSettings(const Settings& settings);
  void followSelection();

  Jobs& jobs_;
  RunList& runs_;
  std::function<bool()> loading_;
  Runner runner_;
  Neighbours neighbours_;
  std::shared_ptr<const LoadedProblem> loaded_;
  Settings settings_;
  Settings accepted_;  ///< the last ones for which the model could be built
  std::optional<StepScale> scale_;
  std::optional<RunMode> queued_;
  Jobs::Id scaleJob_ = 0;
  Jobs::Id backgroundScaleJob_ = 0;
};

}  // namespace pdscope
