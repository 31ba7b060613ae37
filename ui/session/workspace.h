#pragma once

#include "ui/session/document.h"
#include "ui/session/gallery.h"
#include "ui/session/runner.h"

namespace pdscope {

enum class Activity {
  Idle,
  Preparing,  ///< generating, reading or measuring
  Running,
  Paused,
  Sweeping,
  Writing,
};

/// The problem, the settings, the runs and how they are viewed. No call here waits: slow work goes to a job, and
/// signals tell what came of it.
class Workspace : public QObject {
  Q_OBJECT

 public:
  Workspace();
  ~Workspace() override;

  /// Null until there is a problem.
  const LoadedProblem* loaded() const { return loaded_.get(); }
  bool lacksMatrix() const { return loaded_ && loaded_->lacksMatrix; }
  bool canSolve() const { return loaded_ && !loaded_->lacksMatrix; }
  const Settings& settings() const { return settings_; }
  /// For the present problem and settings; empty while it is being measured.
  const std::optional<StepScale>& stepScale() const { return scale_; }
  double pace() const { return runner_.pace(); }
  RunList& runs() { return runs_; }
  const RunList& runs() const { return runs_; }
  const std::optional<SigmaSweep>& sweep() const { return sweep_; }
  const Views& views() const { return views_; }
  /// What to watch for in an experiment of the gallery; otherwise empty.
  const QString& note() const { return note_; }
  QUndoStack& undoStack() { return undo_; }

  Activity activity() const;
  bool sweeping() const { return sweepJob_ != 0 || sweepWanted_; }
  /// Of preparing or writing; otherwise null.
  const Progress* progress() const;
  /// Idle, and every thread has ended.
  bool settled() const { return jobs_.idle() && !wanted_ && !sweepWanted_; }

  /// Makes the problem and runs it. The present one stays until then, and for good if this fails.
  /// `known` holds files that have been read already.
  void load(Recipe recipe, std::vector<Dataset> known = {});
  void loadAndRace(Recipe recipe);
  void loadExample(const Example& example);
  /// Frees what fileRead() gave, away from this thread.
  void discard(std::vector<Dataset> datasets);

  /// New steps alone change the scratch run if it is going, and otherwise solve again at full speed, as a new λ or δ
  /// does from the last answer. Any other change starts a new run. Invalid settings are refused with failed(). Changes
  /// with the same `gesture` are undone as one.
  void setSettings(const Settings& settings, int gesture = 0);
  /// Takes these settings, and solves from the start at full speed.
  void adoptSettings(const Settings& settings);
  /// In epochs a second; infinity for no limit.
  void setPace(double pace);
  void setViews(const Views& views);

  /// Resumes the paused runs or, with none, starts the scratch run anew.
  void run();
  void pause();
  /// One epoch of each run, and then a pause. Starts a run if none is going.
  void step();
  /// Ends all that is going. A run keeps what it has reached.
  void stop();
  /// Runs every method: the chosen one with its steps, and the others with the suggested ones.
  void race();
  /// Without a range, around the suggested σ. Runs that are not kept stop, to free the cores.
  void startSweep(std::optional<ExponentRange> range = {});
  void closeSweep();

  enum class ReadAs {
    Arrays,    ///< answers with fileRead()
    Whatever,  ///< a workspace takes this one's place, and answers with opened(); any other file as Arrays
    Recovery,  ///< a workspace, which is then unsaved and has no file
  };
  void read(const std::filesystem::path& path, ReadAs as = ReadAs::Whatever);
  /// Answers with saveEnded(). Does nothing without a problem, or while saving.
  void save(const std::filesystem::path& path);
  bool saving() const { return saving_; }
  /// Where it was saved or opened; empty for neither.
  const std::filesystem::path& file() const { return file_; }
  /// It has changed, and has a kept run or a file. What one click would make again is not worth a question.
  bool hasUnsavedWork() const;
  /// There must be a problem.
  Document document() const;

  /// These take the current run as it is now, and answer with written() or failed().
  void exportSignal(const std::filesystem::path& path);
  void exportHistory(const std::filesystem::path& path);

 signals:
  void problemChanged();
  /// The settings, or their step scale.
  void settingsChanged();
  void paceChanged();
  void sweepChanged();
  void viewsChanged();
  /// Also once a frame while there is work, for its progress.
  void activityChanged();
  /// Something worth saving changed, or it was saved.
  void workChanged();
  void fileRead(const pdscope::Dataset& dataset);
  void opened(const QString& path);
  void saveEnded(bool succeeded);
  void written(const QString& path);
  /// Plain text.
  void failed(const QString& message);

 private:
  using RunMode = Runner::RunMode;

  void prepare(Jobs::Work work);
  void loadThen(Recipe recipe, std::vector<Dataset> known, Delivery begin);
  void install(Document document);
  void adoptProblem(const std::shared_ptr<const LoadedProblem>& loaded, const Delivery& begin);
  void applySettings(const Settings& settings);
  /// `quietly` keeps the old scale meanwhile, and holds nothing up.
  void measureScale(bool quietly = false);
  void suitViews();
  void want(RunMode mode);
  void launchWhenReady();
  void launchSweep();
  void stopSweep();
  void stopSolving();
  void write(const std::filesystem::path& path, std::function<void(Progress&)> work,
             const std::function<void(bool succeeded)>& ended = nullptr);
  const Run* runToExport();
  void touch();
  void fail(const QString& message);

  std::shared_ptr<const LoadedProblem> loaded_;
  Settings settings_;
  std::optional<StepScale> scale_;
  std::optional<SigmaSweep> sweep_;
  Views views_;
  QString note_;
  std::filesystem::path file_;
  bool touched_ = false;  ///< changed in a way that the undo stack does not know of
  bool saving_ = false;
  bool fitsExactly_ = true;  ///< of the model that the views were last suited to

  std::optional<RunMode> wanted_;  ///< a scratch run that waits for its problem, its scale or its turn
  bool sweepWanted_ = false;       ///< a sweep that waits for the cores
  std::optional<ExponentRange> sweepRange_;
  Jobs::Id loadJob_ = 0;
  Jobs::Id scaleJob_ = 0;
  Jobs::Id quietScaleJob_ = 0;
  Jobs::Id sweepJob_ = 0;
  std::vector<Jobs::Id> writeJobs_;

  Jobs jobs_;  // its threads use only what they have captured
  QUndoStack undo_;
  RunList runs_{undo_};
  Runner runner_{jobs_, runs_};
};

}  // namespace pdscope
