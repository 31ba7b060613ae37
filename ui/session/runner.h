#pragma once

#include "ui/session/run_list.h"
#include "ui/session/run_worker.h"

namespace pdscope {

/// Controls the worker threads of the active runs, and copies their progress into the list.
class Runner : public QObject {
  Q_OBJECT

 public:
  /// How a run is to go.
  struct RunMode {
    bool followsDrag = false;  ///< at full speed, and replaced by the next change of σ
    bool warm = false;         ///< from the answer of the run that is selected
    bool paused = false;
    Index epochsAllowed = 0;  ///< while paused
  };
  /// In epochs a second. Most noise-free runs take about a hundred epochs.
  static constexpr double kOpeningPace = 15;

  Runner(Jobs& jobs, RunList& runs);

  bool anyRunning() const;
  bool anyPaused() const;
  /// A stopped run has not delivered its result yet.
  bool anyEnding() const;
  /// The scratch run follows a drag, and is too young to be replaced.
  bool dragIsFresh() const;
  /// The scratch run is going, and is selected or will be with its first frame.
  bool scratchLeads() const;
  double pace() const { return pace_; }

  void startScratch(const std::shared_ptr<const LoadedProblem>& loaded, const Settings& settings, const RunMode& mode);
  /// Replaces the runs that are not kept. Selects the first run with that method or, failing that, the first of all.
  void startRace(const std::shared_ptr<const LoadedProblem>& loaded, const std::vector<Settings>& entrants,
                 Method selected, const RunMode& mode);
  /// The scratch run becomes one that has been solved already.
  void showScratch(const RunState& state, const Settings& settings);
  /// Gives new steps to the scratch run, unless none is going or it follows a drag.
  bool steerScratch(const Steps& steps);
  void stopScratch();
  /// Drops a scratch run that has shown nothing yet, so that it does not take the selection.
  void abandonUnshownScratch();

  // These act on every run that is going.
  void setPace(double pace);
  void setPaused(bool paused);
  void step();
  enum class Which { All, Unkept };
  void stop(Which which = Which::All);
  /// Stops them, and ignores their answers.
  void abandon();

 signals:
  /// The scratch run came to its end by itself, with these settings in force.
  void scratchEnded(const pdscope::Settings& settings);
  void failed(const QString& message);

 private:
  struct ActiveRun {
    int runId = 0;  ///< 0 for a scratch run that has shown nothing yet: until then, the old one can still be kept
    RunMode mode = {};
    std::shared_ptr<RunControl> control = nullptr;  ///< null once it is stopped
    Jobs::Id job = 0;
    Stopwatch age = {};
  };

  bool isScratch(const ActiveRun& active) const;
  void launch(const RunRequest& order, int runId, const RunMode& mode);
  void receive(int key, RunState state, const Settings& settings);
  void stopOrphans();
  void showLongEpochs();
  void end(ActiveRun& active);
  template <class Test>
  bool any(Test test) const;
  template <class Test>
  void abandonIf(Test test);

  Jobs& jobs_;
  RunList& runs_;
  std::map<int, ActiveRun> active_;
  int lastKey_ = 0;
  double pace_ = kOpeningPace;
};

}  // namespace pdscope
