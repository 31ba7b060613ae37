#pragma once

#include "ui/workspace/jobs.h"
#include "ui/workspace/run.h"
#include "ui/workspace/run_control.h"
#include "ui/workspace/subject.h"

namespace pdscope {

enum class Activity {
  Idle,
  Preparing,  ///< generating, reading or measuring
  Running,
  Paused,
  Writing,
};

/// The problem, the settings and the runs. No call here waits: slow work goes to a job, and signals tell what came of
/// it.
class Workspace : public QObject {
  Q_OBJECT

 public:
  /// Slow enough to follow ten epochs, and quick enough to sit through a hundred.
  static constexpr double kOpeningPace = 15;

  Workspace();

  /// Null until there is a problem.
  const Subject* subject() const { return subject_.get(); }
  const Settings& settings() const { return settings_; }
  /// For the present problem and settings; empty while it is being measured.
  const std::optional<StepScale>& stepScale() const { return scale_; }
  double pace() const { return pace_; }
  std::span<const Run> runs() const { return runs_; }
  /// The run that the controls act on, and that the next one replaces. Null before the first.
  const Run* scratchRun() const;

  Activity activity() const;
  /// Of the work that activity() stands for; null for a run, which has no known end.
  const Progress* progress() const;
  /// Idle, and every thread has ended.
  bool settled() const { return jobs_.idle() && !wanted_; }

  /// Makes the problem and runs it. The present one stays until then, and for good if this fails.
  /// `known` holds files that have been read already.
  void load(Recipe recipe, std::vector<Dataset> known = {});
  /// Answers with fileRead().
  void read(const std::filesystem::path& path);
  /// Frees what fileRead() gave, away from this thread.
  void discard(std::vector<Dataset> datasets);

  /// New steps alone change the run that is going or, with none going, solve again at full speed. Any other change
  /// starts a new run. Invalid settings are refused with failed().
  void setSettings(const Settings& settings);
  /// In epochs a second; infinity for no limit.
  void setPace(double pace);

  /// Resumes a paused run, and otherwise starts a new one.
  void run();
  void pause();
  /// One epoch, and then a pause. Starts a run if none is going.
  void step();
  /// Ends whatever activity() stands for. A run keeps what it has reached.
  void stop();

  /// These take the scratch run as it is now, and answer with written() or failed().
  void exportSignal(const std::filesystem::path& path);
  void exportHistory(const std::filesystem::path& path);

 signals:
  void subjectChanged();
  /// The settings, or their step scale.
  void settingsChanged();
  void paceChanged();
  void runsChanged();
  /// Also once a frame while there is work, for its progress.
  void activityChanged();
  void fileRead(const pdscope::Dataset& dataset);
  void written(const QString& path);
  /// Plain text.
  void failed(const QString& message);

 private:
  /// How the scratch run is to go.
  struct Manner {
    bool followsDrag = false;  ///< at full speed, and replaced by the next change of σ
    bool paused = false;
    Index epochsAllowed = 0;  ///< while paused
  };

  void prepare(Jobs::Work work);
  void adopt(std::shared_ptr<const Subject> subject);
  void measureScale();
  void want(Manner manner);
  void launchWhenReady();
  void launch(Manner manner);
  void receive(RunState state, const Settings& settings);
  void endRun();
  void write(const std::filesystem::path& path, std::function<void(Progress&)> work);
  Run* findScratch();
  void fail(const QString& message);

  std::shared_ptr<const Subject> subject_;
  Settings settings_;
  std::optional<StepScale> scale_;
  double pace_ = kOpeningPace;
  std::vector<Run> runs_;
  int scratchId_ = 1;

  std::optional<Manner> wanted_;         ///< a run that waits for its problem, its scale or its turn
  std::shared_ptr<RunControl> control_;  ///< null when no run is going
  Manner manner_;                        ///< of the run that is going
  Stopwatch runAge_;

  Jobs::Id loadJob_ = 0;
  Jobs::Id scaleJob_ = 0;
  Jobs::Id runJob_ = 0;  ///< outlasts control_ after Stop, to bring in the answer
  std::vector<Jobs::Id> writeJobs_;
  Jobs jobs_;  // last, so that its threads end first
};

}  // namespace pdscope
