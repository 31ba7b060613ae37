#include "ui/session/workspace.h"

#include "core/studies/path.h"
#include "ui/session/undo_step.h"
#include "ui/text.h"

namespace pdscope {

Workspace::Workspace() {
  undo_.setUndoLimit(200);
  connect(&jobs_, &Jobs::collected, this, [this] {
    launchStudies();
    emit activityChanged();
  });
  connect(&loader_, &Loader::fileRead, this, &Workspace::fileRead);
  connect(&loader_, &Loader::failed, this, [this](const QString& message) {
    scheduler_.clearQueue();
    fail(message);
  });
  connect(&scheduler_, &Scheduler::settingsChanged, this, [this] {
    adaptViews();
    emit settingsChanged();
  });
  connect(&scheduler_, &Scheduler::activityChanged, this, &Workspace::activityChanged);
  connect(&scheduler_, &Scheduler::failed, this, &Workspace::fail);
  connect(&studies_, &StudyRunner::changed, this, [this](StudyKind kind) {
    if (!kind.followsSettings) markModified();
    emit studyChanged(kind);
  });
  connect(&studies_, &StudyRunner::failed, this, &Workspace::fail);
  connect(&writer_, &FileWriter::started, this, &Workspace::activityChanged);
  connect(&writer_, &FileWriter::written, this, &Workspace::written);
  connect(&writer_, &FileWriter::noted, this, &Workspace::noted);
  connect(&writer_, &FileWriter::failed, this, &Workspace::fail);
  connect(&overlays_, &OverlayFollower::added, this, &Workspace::showOverlay);
  connect(&overlays_, &OverlayFollower::failed, this, &Workspace::fail);
  connect(&optima_, &OptimumFinder::found, this, &Workspace::seekOptima);
  connect(&optima_, &OptimumFinder::found, this, &Workspace::optimumFound);
  connect(&runs_, &RunList::changed, this, &Workspace::seekOptima);
  connect(this, &Workspace::viewsChanged, this, &Workspace::seekOptima);
  connect(this, &Workspace::activityChanged, this, [this] { scheduler_.setIdle(activity() == Activity::Idle); });
  connect(&runs_, &RunList::keptRunAdvanced, this, &Workspace::markModified);
  connect(&undo_, &QUndoStack::indexChanged, this, [this] {
    if (std::exchange(problemRestored_, false)) undo_.setClean();
    emit workChanged();
  });
}

// The stack's destructor clears it, which would emit signals.
Workspace::~Workspace() { undo_.blockSignals(true); }

Activity Workspace::activity() const {
  if (loader_.busy() || scheduler_.measuring() || fieldJob_ != 0) return Activity::Preparing;
  if (scheduler_.runner().anyRunning()) return Activity::Running;
  if (scheduler_.runner().anyPaused()) return Activity::Paused;
  if (studies_.running()) return Activity::Studying;
  return writer_.busy() ? Activity::Writing : Activity::Idle;
}

const Progress* Workspace::progress() const {
  if (activity() == Activity::Writing) return writer_.progress();
  if (loader_.busy()) return loader_.progress();
  return fieldJob_ != 0 ? jobs_.progressOf(fieldJob_) : scheduler_.progress();
}

void Workspace::fail(const QString& message) {
  if (!message.isEmpty()) emit failed(message);
}

void Workspace::markModified() {
  modified_ = true;
  emit workChanged();
}

void Workspace::setSettings(const Settings& settings, int gesture) {
  const Settings old = this->settings();
  if (settings == old) return;
  try {
    settings.solver.validate();
    if (loaded_) requireUsable(loaded_->problem, settings);
  } catch (const std::exception&) {
    fail(currentFailure());
    emit settingsChanged();
    return;
  }
  undo_.push(new UndoStep(
      differOnlyInSteps(old, settings) ? "Change of Steps" : "Change of Settings",
      [this, settings] { scheduler_.apply(settings); }, [this, old] { scheduler_.apply(old); }, gesture));
}

void Workspace::adoptSettings(const Settings& settings) {
  scheduler_.runner().stopScratch();
  setSettings(settings);
  scheduler_.queue({.followsDrag = true});
}

void Workspace::setPace(double pace) {
  if (pace == this->pace() || std::isnan(pace) || pace <= 0) return;
  if (!fromGallery_) chosenPace_ = pace;
  scheduler_.runner().setPace(pace);
  emit paceChanged();
}

void Workspace::setViews(const Views& views) {
  views_ = views;
  emit viewsChanged();
}

void Workspace::adaptViews() {
  const bool fitsExactly = !loaded_ || loaded_->capabilities(settings()).fitsExactly;
  if (std::exchange(fitsExactly_, fitsExactly) == fitsExactly) return;
  views_.adaptTo(fitsExactly);
  emit viewsChanged();
}

void Workspace::stop() {
  if (activity() == Activity::Writing) writer_.cancel();
  studies_.stop();  // first, since a study that has just made its last solve starts runs when it ends
  loader_.cancel();
  jobs_.drop(fieldJob_);
  scheduler_.stopMeasuring();
  scheduler_.stopRuns();
  emit stopped();
  emit activityChanged();
}

void Workspace::seekOptima() {
  optima_.seekFor(views_.left.needsOptimum() || views_.right.needsOptimum() ? runs_.all() : std::span<const Run>());
}

// The plots turn to what the table has, or the user would see no new curve.
void Workspace::showOverlay(int runId) {
  markModified();
  const std::vector<Record>& records = runs_.find(runId)->state.history.records();
  if (records.empty()) return;
  Views views = views_;
  views.suit(records.back());
  setViews(views);
}

void Workspace::startStudy(std::unique_ptr<Study> study) {
  if (!canSolve()) return;
  try {
    study->validate();
  } catch (const InputError&) {
    fail(currentFailure());
    return emit studyChanged(study->kind());
  }
  const bool comesToFront = std::exchange(views_.study, study->kind().name) != study->kind().name;
  studies_.queue(std::move(study));
  if (comesToFront) emit viewsChanged();
  launchStudies();
  emit activityChanged();
}

void Workspace::startStudy(StudyKind kind) {
  if (!canSolve()) return;
  try {
    const std::shared_ptr<const Study> old = studies_.results(kind);
    std::unique_ptr<Study> study =
        old && !kind.isOfOneProblem ? old->clone() : entryOf(kind).make(*loaded_, settings(), runs_.all());
    if (old && entryOf(kind).keepsParameters) {
      study->forget();
      const std::unique_ptr<Study> copy = old->clone();
      const Parameters chosen = copy->parameters();
      for (std::size_t i = 0; const Parameter& parameter : study->parameters()) parameter.set(chosen[i++].get());
    }
    startStudy(std::move(study));
  } catch (const InputError&) {
    fail(currentFailure());
  }
}

std::shared_ptr<const Study> Workspace::shownStudy() const {
  const auto entry =
      std::ranges::find(studyEntries(), views_.study, [](const StudyEntry& each) { return each.kind.name; });
  return entry != studyEntries().end() ? studies_.results(entry->kind) : nullptr;
}

void Workspace::launchStudies() {
  if (canSolve() && activity() != Activity::Preparing && !scheduler_.runner().anyEnding())
    studies_.launchQueued(loaded_->problem);
}

void Workspace::closeStudy(StudyKind kind) {
  studies_.close(kind);
  Views views = views_;
  views.path &= kind != RegularizationPath::kKind;
  if (const Studies left = studies_.all(); views.study == kind.name && !left.empty())
    views.study = left.back()->kind().name;
  setViews(views);
  emit activityChanged();
}

}  // namespace pdscope
