#include "ui/session/runner.h"

namespace pdscope {
namespace {

// In a drag, a solve gets this long before the next σ replaces it; else no curve would ever get far.
constexpr double kDragSliceSeconds = 0.03;

}  // namespace

template <class Test>
bool Runner::any(Test test) const {
  return std::ranges::any_of(active_, [&](const auto& entry) { return test(entry.second); });
}

template <class Test>
void Runner::abandonIf(Test test) {
  for (auto entry = active_.begin(); entry != active_.end();) {
    const bool goes = test(entry->second);
    if (goes) jobs_.drop(entry->second.job);
    entry = goes ? active_.erase(entry) : std::next(entry);
  }
}

Runner::Runner(Jobs& jobs, RunList& runs) : jobs_(jobs), runs_(runs) {
  connect(&jobs, &Jobs::collected, this, &Runner::stopOrphans);
  connect(&jobs, &Jobs::collected, this, &Runner::showLongEpochs);
  connect(&runs, &RunList::removed, this,
          [this](int id) { abandonIf([id](const ActiveRun& active) { return active.runId == id; }); });
}

bool Runner::isScratch(const ActiveRun& active) const {
  return active.runId == 0 || (runs_.scratch() != nullptr && runs_.scratch()->id == active.runId);
}

bool Runner::anyRunning() const {
  return any([](const ActiveRun& active) { return active.control && !active.mode.paused; });
}

bool Runner::anyPaused() const {
  return any([](const ActiveRun& active) { return active.control && active.mode.paused; });
}

bool Runner::anyEnding() const {
  return any([](const ActiveRun& active) { return !active.control; });
}

bool Runner::dragIsFresh() const {
  return any([this](const ActiveRun& active) {
    // A run that has shown no epoch yet gets longer, or a long drag would show nothing.
    const double slice = active.runId == 0 ? 10 * kDragSliceSeconds : kDragSliceSeconds;
    return active.control && active.mode.followsDrag && isScratch(active) && active.age.seconds() < slice;
  });
}

bool Runner::scratchLeads() const {
  return any([this](const ActiveRun& active) {
    return active.control && isScratch(active) && (active.runId == 0 || runs_.scratch() == runs_.current());
  });
}

void Runner::abandonUnshownScratch() {
  abandonIf([](const ActiveRun& active) { return active.runId == 0; });
}

// The scratch row stays "Running" between a run and the one that replaces it. If the row is kept meanwhile, or the
// replacement is abandoned, no worker is left to end it.
void Runner::stopOrphans() {
  for (const Run& run : runs_.all()) {
    const auto feedsIt = [&](const ActiveRun& active) {
      return active.runId == run.id || (active.runId == 0 && &run == runs_.scratch());
    };
    if (run.going() && !any(feedsIt)) runs_.markStopped(run.id);
  }
}

void Runner::showLongEpochs() {
  constexpr double kLongSeconds = 0.5;
  constexpr double kTickSeconds = 0.2;
  // A copy, since whoever hears of a change may start or end runs.
  for (const auto& [key, active] : std::map(active_)) {
    const Run* run = runs_.find(active.runId);
    const Progress* progress = jobs_.progressOf(active.job);
    if (run == nullptr || progress == nullptr || !active.control) continue;
    const double seconds = active.control->secondsAtWork();
    if (seconds > std::max(kLongSeconds, run->longEpoch.seconds + kTickSeconds))
      runs_.markLongEpoch(run->id, {seconds, progress->shareOfEpoch()});
  }
}

void Runner::startScratch(const std::shared_ptr<const LoadedProblem>& loaded, const Settings& settings,
                          const RunMode& mode) {
  abandonIf([this](const ActiveRun& active) { return isScratch(active); });
  const Run* last = runs_.current();
  const bool warm = mode.warm && last != nullptr && last->state.report.status != Status::Diverged;
  launch({.loaded = loaded,
          .settings = settings,
          .start = warm ? last->state.result : nullptr,
          .followsDrag = mode.followsDrag},
         0, mode);
}

void Runner::startRace(const std::shared_ptr<const LoadedProblem>& loaded, const std::vector<Settings>& entrants,
                       Method selected, const RunMode& mode) {
  abandonIf([this](const ActiveRun& active) { return isScratch(active); });
  runs_.dropUnkept();
  const auto turns = std::make_shared<Turns>();
  int first = 0;
  int chosen = 0;
  for (const Settings& settings : entrants) {
    const int id = runs_.add(settings);
    launch({.loaded = loaded, .settings = settings, .turns = turns}, id, mode);
    if (settings.solver.method == selected && chosen == 0) chosen = id;
    if (first == 0) first = id;
  }
  runs_.setCurrent(chosen != 0 ? chosen : first);
}

void Runner::showScratch(const RunState& state, const Settings& settings) {
  abandonIf([this](const ActiveRun& active) { return isScratch(active); });
  const int id = runs_.claimScratch(settings, false);
  runs_.markPaused(id, false);
  runs_.update(id, state, settings);
}

void Runner::launch(const RunRequest& order, int runId, const RunMode& mode) {
  order.control->setPace(mode.followsDrag ? kInfinity : pace_);
  order.control->setPaused(mode.paused);
  for (Index i = 0; i < mode.epochsAllowed; ++i) order.control->allowOneEpoch();

  const int key = ++lastKey_;
  const auto work = [this, key, order](Job& job) {
    solveLive(order, job, [&](RunState state, const Settings& inForce) {
      job.publish(
          [this, key, state = std::move(state), inForce]() mutable { receive(key, std::move(state), inForce); });
    });
  };
  const auto failure = [this, key](const QString& message) {
    end(active_.at(key));
    active_.erase(key);
    emit failed(message);
  };
  active_[key] = {runId, mode, order.control, jobs_.start(work, failure)};
}

void Runner::receive(int key, RunState state, const Settings& settings) {
  ActiveRun& active = active_.at(key);
  if (active.runId == 0) active.runId = runs_.claimScratch(settings, active.mode.followsDrag);
  const int id = active.runId;
  const bool ended = state.report.status != Status::Running;
  const bool scratchEndedByItself = ended && active.control && isScratch(active);
  if (ended) {
    active_.erase(key);
  } else if (!active.control) {
    state.report.status = Status::Cancelled;  // it was published before the worker saw the stop
  }
  runs_.markPaused(id, !ended && active_.at(key).mode.paused);
  runs_.update(id, std::move(state), settings);
  if (scratchEndedByItself) emit scratchEnded(settings);
}

bool Runner::steerScratch(const Steps& steps) {
  for (auto& [key, active] : active_) {
    if (!active.control || !isScratch(active) || active.mode.followsDrag) continue;
    active.control->setSteps(steps);
    return true;
  }
  return false;
}

void Runner::end(ActiveRun& active) {
  active.control = nullptr;
  jobs_.cancel(active.job);
  runs_.markStopped(active.runId == 0 && runs_.scratch() != nullptr ? runs_.scratch()->id : active.runId);
}

void Runner::stopScratch() {
  for (auto& [key, active] : active_) {
    if (isScratch(active)) end(active);
  }
}

void Runner::stop(Which which) {
  for (auto& [key, active] : active_) {
    const Run* run = runs_.find(active.runId);
    if (which == Which::All || run == nullptr || !run->look.kept) end(active);
  }
}

void Runner::abandon() {
  abandonIf([](const ActiveRun&) { return true; });
}

void Runner::setPace(double pace) {
  pace_ = pace;
  for (auto& [key, active] : active_) {
    active.mode.followsDrag = false;
    if (active.control) active.control->setPace(pace);
  }
}

void Runner::setPaused(bool paused) {
  setPace(pace_);
  for (auto& [key, active] : active_) {
    active.mode.paused = paused;
    if (active.control) active.control->setPaused(paused);
    runs_.markPaused(active.runId, paused);
  }
}

void Runner::step() {
  for (auto& [key, active] : active_) {
    active.mode = {.paused = true};
    if (active.control) active.control->allowOneEpoch();
    runs_.markPaused(active.runId, true);
  }
}

}  // namespace pdscope
