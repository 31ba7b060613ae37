#include "ui/session/scheduler.h"

namespace pdscope {
namespace {

bool differOnlyInParameter(Settings first, const Settings& second) {
  first.model.lambda = second.model.lambda;
  first.model.delta = second.model.delta;
  first.model.alpha = second.model.alpha;
  first.model.rule = second.model.rule;
  return first == second;
}

}  // namespace

bool differOnlyInSteps(Settings first, const Settings& second) {
  first.solver.steps = second.solver.steps;
  return first == second;
}

Scheduler::Scheduler(Jobs& jobs, RunList& runs, std::function<bool()> loading)
    : jobs_(jobs), runs_(runs), loading_(std::move(loading)), runner_(jobs, runs) {
  connect(&jobs, &Jobs::collected, this, [this] {
    launchQueued();
    if (!queued_ && !loading_() && !runner_.scratchLeads()) followSelection();
  });
  connect(&runs, &RunList::selected, this, [this] {
    if (!loading_()) queued_.reset();
    runner_.abandonUnshownScratch();
    followSelection();
  });
  connect(&runner_, &Runner::failed, this, &Scheduler::failed);
  connect(&runner_, &Runner::scratchEnded, this, [this](const Settings& inForce) {
    // A change of σ can reach a run just after its last epoch. It must not be lost.
    if (!queued_ && runs_.current() == runs_.scratch() && inForce != settings_) queued_ = RunMode{.followsDrag = true};
  });
}

void Scheduler::setProblem(std::shared_ptr<const LoadedProblem> loaded, const Settings& settings) {
  runner_.abandon();
  neighbours_.clear();
  loaded_ = std::move(loaded);
  settings_ = accepted_ = settings;
  measureScale();
}

void Scheduler::followSelection() {
  if (const Run* run = runs_.current(); run != nullptr && !run->isOverlay()) takeSettings(run->settings);
}

void Scheduler::takeSettings(const Settings& settings) {
  if (settings == settings_) return;
  if (!differOnlyInSteps(std::exchange(settings_, settings), settings)) {
    scale_.reset();
    measureScale(true);  // selecting a run must not disable the commands
  }
  emit settingsChanged();
  emit activityChanged();
}

void Scheduler::measureScale(bool inBackground) {
  if (!inBackground) scale_.reset();
  jobs_.drop(scaleJob_);
  jobs_.drop(backgroundScaleJob_);
  if (!loaded_) return;
  const auto work = [this, loaded = loaded_, settings = settings_](Job& job) {
    const auto scale = StepScale::of(loaded->model(settings), settings.solver, job.progress());
    job.publish([this, scale, settings] {
      scaleJob_ = 0;
      scale_ = scale;
      accepted_ = settings;
      emit settingsChanged();
    });
  };
  (inBackground ? backgroundScaleJob_ : scaleJob_) = jobs_.start(work, [this](const QString& message) {
    scaleJob_ = 0;
    queued_.reset();
    // Settings that the model refuses must not stay. Where a run is selected, its settings come back by themselves.
    if (runs_.current() == nullptr || runs_.current()->isOverlay()) takeSettings(accepted_);
    emit failed(message);
  });
}

void Scheduler::apply(const Settings& settings) {
  const Settings old = std::exchange(settings_, settings);
  if (scale_ && old.model != settings.model && differOnlyInParameter(old, settings)) {
    measureScale(true);
    queue({.followsDrag = true, .warm = loaded_->capabilities(settings).warmStarts});
  } else if (!differOnlyInSteps(old, settings)) {
    runner_.stopScratch();
    // The priors of a signal are there to be compared.
    if (loaded_ && loaded_->problem.arrays.measurement && old.model.prior != settings.model.prior)
      runs_.releaseScratch();
    measureScale();
    queue({});
  } else if (!runner_.scratchLeads() || !runner_.steerScratch(settings.solver.steps)) {
    // A σ that tunes itself is there to be watched, so it keeps the pace.
    queue({.followsDrag = !settings.solver.steps.adapt});
  }
  emit settingsChanged();
}

void Scheduler::queue(const RunMode& mode) {
  if (!loaded_ && !loading_()) return;
  queued_ = mode;
  launchQueued();
  emit activityChanged();
}

void Scheduler::launchQueued() {
  if (!queued_ || !ready()) return;
  if (!scale_) return measureScale();
  const RunMode mode = *queued_;
  if (const RunState* ready = mode.followsDrag && !mode.warm ? neighbours_.find(settings_) : nullptr) {
    queued_.reset();
    return runner_.showScratch(RunState(*ready), Settings(settings_));
  }
  if (mode.followsDrag && runner_.dragIsFresh()) return;
  queued_.reset();
  runner_.startScratch(loaded_, settings_, mode);
}

void Scheduler::setIdle(bool isIdle) {
  const Run* run = runs_.current();
  if (!isIdle || queued_ || !loaded_ || !scale_ || run == nullptr || run->settings != settings_)
    return neighbours_.halt();
  neighbours_.prepareAround(loaded_, *run, *scale_);
}

void Scheduler::run() {
  if (!runner_.anyPaused()) return queue({});
  runner_.setPaused(false);
  emit activityChanged();
}

void Scheduler::pause() {
  runner_.setPaused(true);
  if (queued_ || loading_()) queue({.paused = true});
  emit activityChanged();
}

void Scheduler::step() {
  const bool anyGoing = runner_.anyRunning() || runner_.anyPaused();
  runner_.step();
  if (queued_ || !anyGoing) queue({.paused = true, .epochsAllowed = (queued_ ? queued_->epochsAllowed : 0) + 1});
  emit activityChanged();
}

void Scheduler::stopRuns(Runner::Which which) {
  queued_.reset();
  runner_.stop(which);
}

void Scheduler::race(const std::vector<Settings>& entrants, Method selected, const RunMode& mode) {
  queued_.reset();
  runner_.startRace(loaded_, entrants, selected, mode);
  followSelection();
  emit activityChanged();
}

}  // namespace pdscope
