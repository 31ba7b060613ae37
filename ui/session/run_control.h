#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>

#include "core/run/options.h"

namespace pdscope {

/// Steers a run from another thread: its pace, pauses, single steps and step sizes.
class RunControl {
 public:
  /// In epochs a second; infinity for no limit.
  void setPace(double pace);
  void setPaused(bool paused);
  /// Pauses, and allows one more epoch.
  void allowOneEpoch();
  /// Of several changes between two epochs, the worker sees the last.
  void setSteps(const Steps& steps);

  /// What the worker is to do next.
  struct RunCommand {
    bool advance = false;  ///< run an epoch; otherwise only show where the run stands
    std::optional<Steps> steps = {};
  };
  /// Sleeps until there is something to do. A stopped run is told to advance, which is how the solver learns of it.
  RunCommand await(const std::stop_token& stop, const std::function<void()>& beforeSleep);
  /// The worker begins to set up its run, or an epoch. That work lasts until its next await().
  void beginWork();
  /// How long that work has lasted; 0 while the worker waits.
  double secondsAtWork();

 private:
  using Clock = std::chrono::steady_clock;

  template <class Change>
  void change(Change apply);

  std::mutex mutex_;
  std::condition_variable_any wake_;
  bool changed_ = false;
  double pace_ = kInfinity;
  bool paused_ = false;
  Index epochsAllowed_ = 0;
  std::optional<Steps> steps_;
  bool shown_ = true;  ///< the worker was told to show its newest epoch
  Clock::time_point lastEpoch_ = Clock::now();
  std::optional<Clock::time_point> workingSince_;
};

}  // namespace pdscope
