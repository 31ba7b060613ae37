#include "ui/session/workspace.h"

#include "ui/session/undo_step.h"

// The settings, and the solving that follows from them. Problems and files are in workspace_files.cpp.
namespace pdscope {
namespace {

bool differOnlyInSteps(Settings first, const Settings& second) {
  first.solver.steps = second.solver.steps;
  return first == second;
}

bool differOnlyInParameter(Settings first, const Settings& second) {
  first.model.lambda = second.model.lambda;
  first.model.delta = second.model.delta;
  return first == second;
}

}  // namespace

Workspace::Workspace() {
  undo_.setUndoLimit(200);
  connect(&jobs_, &Jobs::collected, this, [this] {
    std::erase_if(writeJobs_, [this](Jobs::Id id) { return jobs_.progressOf(id) == nullptr; });
    if (sweepJob_ != 0 && jobs_.progressOf(sweepJob_) == nullptr) stopSweep();
    launchWhenReady();
    emit activityChanged();
  });
  connect(&runner_, &Runner::failed, this, &Workspace::fail);
  connect(&runner_, &Runner::scratchEnded, this, [this](const Settings& inForce) {
    // A change of σ can reach a run just after its last epoch. It must not be lost.
    if (!wanted_ && inForce != settings_) wanted_ = RunMode{.followsDrag = true};
  });
  connect(&runs_, &RunList::keptRunAdvanced, this, &Workspace::touch);
  connect(&undo_, &QUndoStack::indexChanged, this, &Workspace::workChanged);
}

// The stack clears itself as it goes, and would tell of that.
Workspace::~Workspace() { undo_.blockSignals(true); }

Activity Workspace::activity() const {
  if (loadJob_ != 0 || scaleJob_ != 0) return Activity::Preparing;
  if (runner_.anyRunning()) return Activity::Running;
  if (runner_.anyPaused()) return Activity::Paused;
  if (sweeping()) return Activity::Sweeping;
  return writeJobs_.empty() ? Activity::Idle : Activity::Writing;
}

const Progress* Workspace::progress() const {
  if (activity() == Activity::Writing) return jobs_.progressOf(writeJobs_.front());
  return jobs_.progressOf(loadJob_ != 0 ? loadJob_ : scaleJob_);
}

void Workspace::fail(const QString& message) {
  if (!message.isEmpty()) emit failed(message);
}

void Workspace::touch() {
  touched_ = true;
  emit workChanged();
}

void Workspace::measureScale(bool quietly) {
  if (!quietly) scale_.reset();
  jobs_.drop(scaleJob_);
  jobs_.drop(quietScaleJob_);
  if (!canSolve()) return;
  const auto work = [this, loaded = loaded_, settings = settings_](Job& job) {
    const auto scale = StepScale::of(loaded->model(settings), settings.solver, job.progress());
    job.publish([this, scale] {
      scaleJob_ = 0;
      scale_ = scale;
      emit settingsChanged();
    });
  };
  (quietly ? quietScaleJob_ : scaleJob_) = jobs_.start(work, [this](const QString& message) {
    scaleJob_ = 0;
    wanted_.reset();
    fail(message);
  });
}

void Workspace::setSettings(const Settings& settings, int gesture) {
  if (settings == settings_) return;
  try {
    settings.solver.validate();
    if (loaded_) requireUsable(loaded_->problem, settings);
  } catch (const std::exception&) {
    fail(currentFailure());
    emit settingsChanged();
    return;
  }
  undo_.push(new UndoStep(
      differOnlyInSteps(settings_, settings) ? "Change of Steps" : "Change of Settings",
      [this, settings] { applySettings(settings); }, [this, old = settings_] { applySettings(old); }, gesture));
}

void Workspace::applySettings(const Settings& settings) {
  const Settings old = std::exchange(settings_, settings);
  if (scale_ && old.model != settings.model && differOnlyInParameter(old, settings)) {
    measureScale(true);
    want({.followsDrag = true, .warm = loaded_->capabilities(settings).warmStarts});
  } else if (!differOnlyInSteps(old, settings)) {
    suitViews();
    runner_.stopScratch();
    measureScale();
    want({});
  } else if (!runner_.steerScratch(settings.solver.steps)) {
    want({.followsDrag = true});
  }
  emit settingsChanged();
}

void Workspace::suitViews() {
  const bool fitsExactly = !loaded_ || loaded_->capabilities(settings_).fitsExactly;
  if (std::exchange(fitsExactly_, fitsExactly) == fitsExactly) return;
  views_.suit(fitsExactly);
  emit viewsChanged();
}

void Workspace::adoptSettings(const Settings& settings) {
  runner_.stopScratch();
  setSettings(settings);
  want({.followsDrag = true});
}

void Workspace::setPace(double pace) {
  if (pace == runner_.pace() || std::isnan(pace) || pace <= 0) return;
  runner_.setPace(pace);
  emit paceChanged();
}

void Workspace::setViews(const Views& views) {
  views_ = views;
  emit viewsChanged();
}

void Workspace::run() {
  if (!runner_.anyPaused()) return want({});
  runner_.setPaused(false);
  emit activityChanged();
}

void Workspace::pause() {
  runner_.setPaused(true);
  if (wanted_ || loadJob_ != 0) want({.paused = true});
  emit activityChanged();
}

void Workspace::step() {
  const bool anyGoing = runner_.anyRunning() || runner_.anyPaused();
  runner_.step();
  if (wanted_ || !anyGoing) want({.paused = true, .epochsAllowed = (wanted_ ? wanted_->epochsAllowed : 0) + 1});
  emit activityChanged();
}

void Workspace::stop() {
  if (activity() == Activity::Writing) {
    for (const Jobs::Id id : writeJobs_) jobs_.cancel(id);
  }
  jobs_.drop(loadJob_);
  jobs_.drop(scaleJob_);
  stopSolving();
  emit activityChanged();
}

void Workspace::stopSolving() {
  wanted_.reset();
  runner_.stop();
  stopSweep();
}

void Workspace::race() {
  if (!canSolve()) return;
  std::vector<Settings> entrants;
  for (const auto& method : kNames<Method>) {
    // Where a model fixes the blocks, these two are one method.
    if (method.value == Method::Coordinate && loaded_->capabilities(settings_).fixedBlocks) continue;
    SolverOptions& options = entrants.emplace_back(settings_).solver;
    if (std::exchange(options.method, method.value) != method.value) options.steps = {};
  }
  wanted_.reset();
  stopSweep();
  runner_.startRace(loaded_, entrants);
  touch();
  emit activityChanged();
}

void Workspace::want(RunMode mode) {
  if (!canSolve() && loadJob_ == 0) return;
  wanted_ = mode;
  launchWhenReady();
  emit activityChanged();
}

void Workspace::launchWhenReady() {
  if (!canSolve() || activity() == Activity::Preparing) return;
  if (sweepWanted_ && !runner_.anyEnding()) launchSweep();
  if (!wanted_) return;
  if (!scale_) return measureScale();
  const RunMode mode = *wanted_;
  if (mode.followsDrag && runner_.dragIsFresh()) return;
  wanted_.reset();
  runner_.startScratch(loaded_, settings_, mode);
}

void Workspace::startSweep(std::optional<ExponentRange> range) {
  if (!canSolve()) return;
  jobs_.drop(sweepJob_);
  wanted_.reset();
  runner_.stop(Runner::Which::Unkept);
  sweepWanted_ = true;
  sweepRange_ = range;
  launchWhenReady();
  emit activityChanged();
}

void Workspace::launchSweep() {
  sweepWanted_ = false;
  const auto work = [this, loaded = loaded_, settings = SigmaSweep::settingsFor(settings_),
                     range = sweepRange_](Job& job) {
    SigmaSweep::run(*loaded, settings, range, job.progress(), [&](const SigmaSweep& reached) {
      job.publish([this, reached] {
        sweep_ = reached;
        touch();
        emit sweepChanged();
      });
    });
  };
  sweepJob_ = jobs_.start(work, [this](const QString& message) { fail(message); });
}

void Workspace::stopSweep() {
  if (!sweeping()) return;
  sweepWanted_ = false;
  jobs_.drop(sweepJob_);
  emit sweepChanged();
}

void Workspace::closeSweep() {
  stopSweep();
  sweep_.reset();
  touch();
  emit sweepChanged();
  emit activityChanged();
}

}  // namespace pdscope
