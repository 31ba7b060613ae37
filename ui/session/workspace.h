#pragma once

#include "core/algorithms/step_sizes.h"
#include "core/studies/cross_validation.h"
#include "ui/session/file_writer.h"
#include "ui/session/gallery.h"
#include "ui/session/loader.h"
#include "ui/session/optimum_finder.h"
#include "ui/session/overlay_follower.h"
#include "ui/session/scheduler.h"
#include "ui/session/study_runner.h"

namespace pdscope {

enum class Activity {
  Idle,
  Preparing,  ///< generating, reading or measuring
  Running,
  Paused,
  Studying,
  Writing,
};

/// What the window shows and edits: the problem, its runs, the views and the undo history. No call here waits. Slow
/// work goes to the Loader, the Scheduler, the StudyRunner or the FileWriter, and signals tell the outcome.
class Workspace : public QObject {
  Q_OBJECT

 public:
  Workspace();
  ~Workspace() override;

  /// Null until there is a problem.
  const LoadedProblem* loaded() const { return loaded_.get(); }
  /// The same, for a job to keep.
  const std::shared_ptr<const LoadedProblem>& shared() const { return loaded_; }
  bool lacksMatrix() const { return loaded_ && loaded_->lacksMatrix; }
  bool canSolve() const { return loaded_ && !loaded_->lacksMatrix; }
  /// Those of the selected run, or of the run that is about to be selected.
  const Settings& settings() const { return scheduler_.settings(); }
  const std::optional<StepScale>& stepScale() const { return scheduler_.stepScale(); }
  double pace() const { return scheduler_.runner().pace(); }
  RunList& runs() { return runs_; }
  const RunList& runs() const { return runs_; }
  /// Of the selected run, if that has the present settings; otherwise null.
  const Result* resultInHand() const {
    return runs_.current() != nullptr && runs_.current()->settings == settings() ? runs_.current()->state.result.get()
                                                                                 : nullptr;
  }
  const StudyRunner& studies() const { return studies_; }
  /// The one whose tab is in front; null for none.
  std::shared_ptr<const Study> shownStudy() const;
  const Views& views() const { return views_; }
  /// What to watch for in an experiment of the gallery; otherwise empty.
  const QString& note() const { return note_; }
  QUndoStack& undoStack() { return undo_; }

  Activity activity() const;
  /// Of preparing or writing; otherwise null.
  const Progress* progress() const;
  /// Idle, and every thread has ended.
  bool settled() const { return jobs_.idle() && !scheduler_.hasQueuedRun() && !studies_.running(); }

  /// Makes the problem and runs it. The present one stays until then, and for good if this fails; Undo brings it back.
  /// `known` holds files that have been read already.
  void load(ProblemOrigin origin, std::vector<Dataset> known = {});
  /// For a slider: solves at full speed, and the loads of one `gesture` are undone as one.
  void loadInDrag(ProblemOrigin origin, int gesture);
  void loadAndRace(ProblemOrigin origin, Method selected = Method::Coordinate);
  void loadExample(const Example& example);
  /// Frees what fileRead() gave, away from this thread.
  void discard(std::vector<Dataset> datasets);

  /// See Scheduler::apply(). Invalid settings are refused with failed(). Changes with the same `gesture` are undone as
  /// one.
  void setSettings(const Settings& settings, int gesture = 0);
  /// For settings with another method. Selects the run that has them, if there is one. Where an epoch would take many
  /// seconds, it answers with slowMethodChosen() and changes nothing.
  void chooseMethod(const Settings& wanted);
  /// Takes these settings, and solves from the start at full speed.
  void adoptSettings(const Settings& settings);
  /// Fills in what the user left to a study, such as α. That is no step to undo.
  void completeSettings(const Settings& settings) { scheduler_.apply(settings); }
  /// In epochs a second; infinity for no limit.
  void setPace(double pace);
  void setViews(const Views& views);

  /// Resumes the paused runs or, with none, starts the scratch run anew.
  void run() { scheduler_.run(); }
  void pause() { scheduler_.pause(); }
  /// One epoch of each run, and then a pause. Starts a run if none is going.
  void step() { scheduler_.step(); }
  /// Ends all that is going. Runs and studies keep what they have reached.
  void stop();
  /// Runs Auto, the paper's methods and the chosen one. That keeps its steps, and the others take the suggested ones.
  /// A method whose epochs would take many seconds is left out, and noted() says so.
  void race() { raceSelecting(settings().solver.method); }
  /// The same with every rival that suits the problem. noted() tells which do not.
  void raceRivals() { raceSelecting(settings().solver.method, Field::WithRivals); }
  /// Runs these at full speed, in place of the runs that are not kept.
  void showRace(const std::vector<Settings>& entrants);
  /// Adds a table of the user's own measures as a run, and follows its file.
  void addOverlay(const std::filesystem::path& path) { overlays_.add(path); }
  /// Those found so far, while a plot shows the distance to the optimum or the objective's excess.
  std::span<const Optimum> optima() const { return optima_.all(); }
  /// Curves for the next drag of σ are being solved ahead, or are about to be.
  bool preparesDrag() const { return scheduler_.neighbours().busy(); }
  /// Takes the place of the one of its kind, and comes to the front. Invalid parameters are refused with failed().
  void startStudy(std::unique_ptr<Study> study);
  /// For the present settings and runs, with the parameters of the one that it replaces.
  void startStudy(StudyKind kind);
  void closeStudy(StudyKind kind);

  enum class ReadAs {
    WorkspaceOrArrays,  ///< a workspace takes this one's place, and answers with opened(); any other file, with
                        ///< fileRead()
    Recovery,           ///< a workspace, which is then unsaved, and belongs in the file `savedAs`
  };
  void read(const std::filesystem::path& path, ReadAs as = ReadAs::WorkspaceOrArrays,
            const std::filesystem::path& savedAs = {});
  /// Answers with fileRead(), even for a workspace.
  void readArrays(const std::filesystem::path& path, const TableOptions& options);
  /// Answers with saveEnded(). Does nothing without a problem, or while saving.
  void save(const std::filesystem::path& path);
  bool saving() const { return saving_; }
  /// Where it was saved or opened; empty for neither.
  const std::filesystem::path& file() const { return file_; }
  /// It has changed, and has a kept run or a file. What one click would make again is not worth a question.
  bool hasUnsavedWork() const { return modified() && (runs_.hasKept() || !file_.empty()); }
  /// There must be a problem.
  Document document() const;

  void exportSignal(const std::filesystem::path& path) { writer_.writeSignal(path, loaded_, runs_.current()); }
  void exportProblem(const std::filesystem::path& path) { writer_.writeProblem(path, loaded_); }
  void exportHistory(const std::filesystem::path& path) { writer_.writeHistory(path, runs_.current()); }
  void exportStudy(const std::filesystem::path& path) { writer_.writeStudy(path, loaded_, shownStudy().get()); }

  /// `rows` is the file to predict, for FitExport::NewRows.
  void exportFit(FitExport what, const std::filesystem::path& path, const std::filesystem::path& rows = {}) {
    writer_.writeFit(what, path, rows, loaded_, runs_.current(), studies_.results(CrossValidation::kKind));
  }
  void exportPredictions(const Forecaster& model, const std::filesystem::path& path,
                         const std::filesystem::path& rows) {
    writer_.writePredictions(model, path, rows);
  }

 signals:
  void problemChanged();
  /// Emitted by a view that offers another problem. The window first asks about unsaved work.
  void loadRequested(const pdscope::ProblemOrigin& origin, int gesture = 0);
  /// Emitted by a view. The window then asks for the files.
  void exportRequested(pdscope::FitExport what);
  /// The settings, or their step scale.
  void settingsChanged();
  void slowMethodChosen(const pdscope::Settings& wanted, const QString& estimate);
  void paceChanged();
  void studyChanged(pdscope::StudyKind kind);
  void viewsChanged();
  /// Also once a frame while there is work, for its progress.
  void activityChanged();
  /// By stop(). Whoever holds back a request for another problem must drop it.
  void stopped();
  /// Something worth saving changed, or it was saved.
  void workChanged();
  void fileRead(const pdscope::Dataset& dataset);
  void opened(const QString& path);
  void saveEnded(bool succeeded);
  void written(const QString& path);
  void optimumFound();
  /// These two are plain text.
  void noted(const QString& message);
  void failed(const QString& message);

 private:
  /// All that a change of problem replaces.
  struct State {
    Document document;
    std::filesystem::path file = {};
    bool modified = false;
    bool fromGallery = false;
  };

  void loadThen(ProblemOrigin origin, std::vector<Dataset> known, const Example* example, Delivery begin,
                int gesture = 0);
  State stateFor(const std::shared_ptr<const LoadedProblem>& loaded, const Example* example) const;
  State state() const { return {document(), file_, modified(), fromGallery_}; }
  void changeProblem(State next, int gesture = 0, StudyRunner::Which replaced = StudyRunner::Which::OfTheProblem);
  void install(State next, StudyRunner::Which replaced = StudyRunner::Which::OfTheProblem);
  enum class Field { Papers, WithRivals };
  void raceSelecting(Method selected, Field field = Field::Papers);
  void prepareMethods(std::function<Delivery(Progress&)> work);
  void launchStudies();
  void seekOptima();
  void showOverlay(int runId);
  void adaptViews();
  bool modified() const { return modified_ || !undo_.isClean(); }
  void markModified();
  void fail(const QString& message);

  std::shared_ptr<const LoadedProblem> loaded_;
  Views views_;
  QString note_;
  std::filesystem::path file_;
  bool modified_ = false;  ///< in a way that the undo stack does not know of
  bool saving_ = false;
  bool fitsExactly_ = true;            ///< of the model that the views were last adapted to
  bool fromGallery_ = false;           ///< the settings stem from an entry of the gallery
  bool problemRestored_ = false;       ///< by the undo or redo that is under way
  std::pair<int, int> lastDrag_ = {};  ///< the gesture of the last change of problem, and its place in the undo stack
  std::optional<double> chosenPace_;   ///< by the user, outside the gallery

  Jobs jobs_;  // its threads use only what they have captured
  QUndoStack undo_;
  RunList runs_{undo_};
  Loader loader_{jobs_};
  FileWriter writer_{jobs_};
  StudyRunner studies_{jobs_};
  OptimumFinder optima_{jobs_};
  OverlayFollower overlays_{jobs_, runs_, loaded_};
  Jobs::Id fieldJob_ = 0;  ///< finds which methods suit the problem, and how slow they are
  Scheduler scheduler_{jobs_, runs_, [this] { return loader_.busy(); }};
};

}  // namespace pdscope
