#include "ui/workspace/workspace.h"

#include "ui/plots/colors.h"
#include "ui/workspace/run_worker.h"
#include "ui/workspace/text.h"

namespace pdscope {
namespace {

// In a drag, a solve gets this long before the next σ replaces it; else no curve would ever get far.
constexpr double kDragTurnSeconds = 0.09;
// And the old curve stays this long, so that a quick solve replaces it whole instead of flickering.
constexpr double kDragQuietSeconds = 0.03;

bool isNoisy(const Subject* subject) {
  const auto* spec = subject == nullptr ? nullptr : std::get_if<GeneratorSpec>(&subject->recipe);
  return spec != nullptr && spec->resolved().noise != Noise::None;
}

bool differOnlyInSteps(Settings first, const Settings& second) {
  first.solver.steps = second.solver.steps;
  return first == second;
}

}  // namespace

Workspace::Workspace() {
  connect(&jobs_, &Jobs::collected, this, [this] {
    std::erase_if(writeJobs_, [this](Jobs::Id id) { return jobs_.progressOf(id) == nullptr; });
    launchWhenReady();
    emit activityChanged();
  });
}

const Run* Workspace::scratchRun() const {
  const auto found = std::ranges::find(runs_, scratchId_, &Run::id);
  return found == runs_.end() ? nullptr : &*found;
}

Run* Workspace::findScratch() { return const_cast<Run*>(scratchRun()); }

Activity Workspace::activity() const {
  if (loadJob_ != 0 || scaleJob_ != 0) return Activity::Preparing;
  if (control_) return manner_.paused ? Activity::Paused : Activity::Running;
  return writeJobs_.empty() ? Activity::Idle : Activity::Writing;
}

const Progress* Workspace::progress() const {
  if (activity() == Activity::Writing) return jobs_.progressOf(writeJobs_.front());
  return jobs_.progressOf(loadJob_ != 0 ? loadJob_ : scaleJob_);
}

void Workspace::fail(const QString& message) {
  if (!message.isEmpty()) emit failed(message);
}

void Workspace::prepare(Jobs::Work work) {
  jobs_.drop(loadJob_);
  loadJob_ = jobs_.start(std::move(work), [this](const QString& message) {
    loadJob_ = 0;
    wanted_.reset();
    fail(message);
  });
  emit activityChanged();
}

void Workspace::load(Recipe recipe, std::vector<Dataset> known) {
  endRun();
  prepare([this, recipe = std::move(recipe), known = std::move(known)](Job& job) mutable {
    const auto* spec = std::get_if<GeneratorSpec>(&recipe);
    ProblemArrays arrays = spec != nullptr
                               ? generate(*spec, job.progress())
                               : readProblem(std::get<ProblemSource>(recipe), job.progress(), std::move(known));
    auto subject = std::make_shared<const Subject>(Subject::of(Problem::of(std::move(arrays), job.progress()), recipe));
    job.publish([this, subject = std::move(subject)] { adopt(subject); });
  });
}

void Workspace::read(const std::filesystem::path& path) {
  prepare([this, path](Job& job) {
    job.publish([this, dataset = readFile(path, job.progress())] {
      loadJob_ = 0;
      emit fileRead(dataset);
    });
  });
}

void Workspace::discard(std::vector<Dataset> datasets) {
  if (!datasets.empty()) jobs_.discard(std::make_shared<std::vector<Dataset>>(std::move(datasets)));
}

void Workspace::adopt(std::shared_ptr<const Subject> subject) {
  loadJob_ = 0;
  jobs_.drop(runJob_);
  // A σ or τ given as a number suited the old data only, and noise is what calls for stopping early.
  settings_.solver.steps.sigma.reset();
  settings_.solver.steps.tau.reset();
  if (isNoisy(subject.get()) != isNoisy(subject_.get())) settings_.solver.earlyStop = isNoisy(subject.get());
  jobs_.discard(std::exchange(subject_, std::move(subject)));
  runs_.clear();
  measureScale();
  wanted_ = wanted_.value_or(Manner{});
  emit subjectChanged();
  emit settingsChanged();
  emit runsChanged();
}

void Workspace::measureScale() {
  scale_.reset();
  jobs_.drop(scaleJob_);
  if (!subject_) return;
  const auto work = [this, subject = subject_, settings = settings_](Job& job) {
    const auto scale = StepScale::of(basisPursuit(subject->problem, settings.model), settings.solver, job.progress());
    job.publish([this, scale] {
      scaleJob_ = 0;
      scale_ = scale;
      emit settingsChanged();
    });
  };
  scaleJob_ = jobs_.start(work, [this](const QString& message) {
    scaleJob_ = 0;
    wanted_.reset();
    fail(message);
  });
}

void Workspace::setSettings(const Settings& settings) {
  if (settings == settings_) return;
  try {
    settings.solver.validate();
  } catch (const std::exception&) {
    fail(currentFailure());
    emit settingsChanged();
    return;
  }
  const bool onlySteps = differOnlyInSteps(std::exchange(settings_, settings), settings);
  if (!onlySteps) {
    endRun();
    measureScale();
    want({});
  } else if (control_ && !manner_.followsDrag) {
    control_->setSteps(settings.solver.steps);
  } else {
    want({.followsDrag = true});
  }
  emit settingsChanged();
}

void Workspace::setPace(double pace) {
  if (pace == pace_ || std::isnan(pace) || pace <= 0) return;
  pace_ = pace;
  manner_.followsDrag = false;
  if (control_) control_->setPace(pace);
  emit paceChanged();
}

void Workspace::run() {
  if (activity() != Activity::Paused) return want({});
  manner_ = {};
  control_->setPace(pace_);
  control_->setPaused(false);
  emit activityChanged();
}

void Workspace::pause() {
  if (wanted_ || activity() == Activity::Preparing) return want({.paused = true});
  if (!control_) return;
  manner_ = {.paused = true};
  control_->setPaused(true);
  emit activityChanged();
}

void Workspace::step() {
  if (wanted_ || !control_) return want({.paused = true, .epochsAllowed = (wanted_ ? wanted_->epochsAllowed : 0) + 1});
  manner_ = {.paused = true};
  control_->allowOneEpoch();
  emit activityChanged();
}

void Workspace::stop() {
  if (activity() == Activity::Writing) {
    for (const Jobs::Id id : writeJobs_) jobs_.cancel(id);
  }
  jobs_.drop(loadJob_);
  jobs_.drop(scaleJob_);
  endRun();
  emit activityChanged();
}

void Workspace::endRun() {
  wanted_.reset();
  if (!std::exchange(control_, nullptr)) return;
  jobs_.cancel(runJob_);
  if (Run* scratch = findScratch(); scratch != nullptr && scratch->state.report.status == Status::Running) {
    scratch->state.report.status = Status::Cancelled;
    emit runsChanged();
  }
}

void Workspace::want(Manner manner) {
  if (!subject_ && loadJob_ == 0) return;
  wanted_ = manner;
  launchWhenReady();
  emit activityChanged();
}

void Workspace::launchWhenReady() {
  if (!wanted_ || !subject_ || activity() == Activity::Preparing) return;
  if (!scale_) return measureScale();
  if (wanted_->followsDrag && control_ && runAge_.seconds() < kDragTurnSeconds) return;
  const Manner manner = *wanted_;
  wanted_.reset();
  launch(manner);
}

void Workspace::launch(Manner manner) {
  jobs_.drop(runJob_);
  manner_ = manner;
  runAge_ = {};
  control_ = std::make_shared<RunControl>();
  control_->setPace(manner.followsDrag ? kInfinity : pace_);
  control_->setPaused(manner.paused);
  for (Index i = 0; i < manner.epochsAllowed; ++i) control_->allowOneEpoch();

  const double quietSeconds = manner.followsDrag ? kDragQuietSeconds : 0;
  const auto work = [this, subject = subject_, settings = settings_, control = control_, quietSeconds](Job& job) {
    solveLive(subject->problem, settings, *control, job, quietSeconds, [&](RunState state, const Settings& inForce) {
      job.publish([this, state = std::move(state), inForce]() mutable { receive(std::move(state), inForce); });
    });
  };
  runJob_ = jobs_.start(work, [this](const QString& message) {
    if (control_) endRun();
    fail(message);
  });
}

void Workspace::receive(RunState state, const Settings& settings) {
  if (state.report.status != Status::Running) {
    // A change of σ can reach a run just after its last epoch. It must not be lost.
    if (control_ && !wanted_ && settings != settings_) wanted_ = Manner{.followsDrag = true};
    control_ = nullptr;
    runJob_ = 0;
  } else if (!control_) {
    state.report.status = Status::Cancelled;  // it was published before the worker saw the stop
  }
  Run* scratch = findScratch();
  if (scratch == nullptr) scratch = &runs_.emplace_back(Run{.id = scratchId_, .color = runColor(scratchId_ - 1)});
  scratch->settings = settings;
  scratch->state = std::move(state);
  emit runsChanged();
}

void Workspace::write(const std::filesystem::path& path, std::function<void(Progress&)> work) {
  const QString name = textOfPath(path);
  const auto writeAndTell = [this, name, work = std::move(work)](Job& job) {
    work(job.progress());
    job.publish([this, name] { emit written(name); });
  };
  const auto failure = [this, name](const QString& message) {
    fail(message.isEmpty() ? name + " was not written." : message);
  };
  writeJobs_.push_back(jobs_.start(writeAndTell, failure, Jobs::OnExit::Finish));
  emit activityChanged();
}

void Workspace::exportSignal(const std::filesystem::path& path) {
  if (scratchRun() == nullptr) return fail("There is no run to export.");
  write(path, [path, subject = subject_, result = scratchRun()->state.result](Progress& progress) {
    writeResult(path, subject->problem, *result, progress);
  });
}

void Workspace::exportHistory(const std::filesystem::path& path) {
  if (scratchRun() == nullptr) return fail("There is no run to export.");
  write(path, [path, history = scratchRun()->state.history](Progress& progress) {
    writeFile(path, {historyTable(history)}, progress);
  });
}

}  // namespace pdscope
