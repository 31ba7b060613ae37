#include "ui/session/runner.h"

namespace pdscope {
namespace {

// In a drag, a solve gets this long before the next σ replaces it; else no curve would ever get far.
constexpr double kDragSliceSeconds = 0.03;

}  // namespace

template <class Test>
bool Runner::any(Test test) const {
  return std::ranges::any_of(live_, [&](const auto& entry) { return test(entry.second); });
}

template <class Test>
void Runner::abandonIf(Test test) {
  for (auto entry = live_.begin(); entry != live_.end();) {
    const bool goes = test(entry->second);
    if (goes) jobs_.drop(entry->second.job);
    entry = goes ? live_.erase(entry) : std::next(entry);
  }
}

Runner::Runner(Jobs& jobs, RunList& runs) : jobs_(jobs), runs_(runs) {
  connect(&runs, &RunList::removed, this,
          [this](int id) { abandonIf([id](const Live& live) { return live.runId == id; }); });
}

bool Runner::isScratch(const Live& live) const {
  return live.runId == 0 || (runs_.scratch() != nullptr && runs_.scratch()->id == live.runId);
}

bool Runner::anyRunning() const {
  return any([](const Live& live) { return live.control && !live.mode.paused; });
}

bool Runner::anyPaused() const {
  return any([](const Live& live) { return live.control && live.mode.paused; });
}

bool Runner::anyEnding() const {
  return any([](const Live& live) { return !live.control; });
}

bool Runner::dragIsFresh() const {
  return any([this](const Live& live) {
    // However slow its epochs, it gets to show one: else a long drag would show nothing at all.
    const double slice = live.runId == 0 ? 10 * kDragSliceSeconds : kDragSliceSeconds;
    return live.control && live.mode.followsDrag && isScratch(live) && live.age.seconds() < slice;
  });
}

bool Runner::scratchLeads() const {
  return any([this](const Live& live) {
    return live.control && isScratch(live) && (live.runId == 0 || runs_.scratch() == runs_.current());
  });
}

void Runner::abandonUnshownScratch() {
  if (!any([](const Live& live) { return live.runId == 0; })) return;
  abandonIf([](const Live& live) { return live.runId == 0; });
  // The row may still show the run that this one replaced in mid-course.
  if (const Run* scratch = runs_.scratch()) runs_.markStopped(scratch->id);
}

void Runner::startScratch(const std::shared_ptr<const LoadedProblem>& loaded, const Settings& settings,
                          const RunMode& mode) {
  abandonIf([this](const Live& live) { return isScratch(live); });
  const Run* last = runs_.current();
  const bool warm = mode.warm && last != nullptr && last->state.report.status != Status::Diverged;
  launch({.loaded = loaded,
          .settings = settings,
          .start = warm ? last->state.result : nullptr,
          .followsDrag = mode.followsDrag},
         0, mode);
}

void Runner::startRace(const std::shared_ptr<const LoadedProblem>& loaded, const std::vector<Settings>& entrants,
                       Method selected) {
  abandonIf([this](const Live& live) { return isScratch(live); });
  runs_.dropUnkept();
  const auto mutex = std::make_shared<FifoMutex>();
  int first = 0;
  int chosen = 0;
  for (const Settings& settings : entrants) {
    const int id = runs_.add(settings);
    launch({.loaded = loaded, .settings = settings, .mutex = mutex}, id, {});
    if (settings.solver.method == selected && chosen == 0) chosen = id;
    if (first == 0) first = id;
  }
  runs_.setCurrent(chosen != 0 ? chosen : first);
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
    end(live_.at(key));
    live_.erase(key);
    emit failed(message);
  };
  live_[key] = {runId, mode, order.control, jobs_.start(work, failure)};
}

void Runner::receive(int key, RunState state, const Settings& settings) {
  Live& live = live_.at(key);
  if (live.runId == 0) live.runId = runs_.claimScratch(settings, live.mode.followsDrag);
  const int id = live.runId;
  const bool ended = state.report.status != Status::Running;
  const bool scratchEndedByItself = ended && live.control && isScratch(live);
  if (ended) {
    live_.erase(key);
  } else if (!live.control) {
    state.report.status = Status::Cancelled;  // it was published before the worker saw the stop
  }
  runs_.update(id, std::move(state), settings);
  if (scratchEndedByItself) emit scratchEnded(settings);
}

bool Runner::steerScratch(const Steps& steps) {
  for (auto& [key, live] : live_) {
    if (!live.control || !isScratch(live) || live.mode.followsDrag) continue;
    live.control->setSteps(steps);
    return true;
  }
  return false;
}

void Runner::end(Live& live) {
  live.control = nullptr;
  jobs_.cancel(live.job);
  runs_.markStopped(live.runId == 0 && runs_.scratch() != nullptr ? runs_.scratch()->id : live.runId);
}

void Runner::stopScratch() {
  for (auto& [key, live] : live_) {
    if (isScratch(live)) end(live);
  }
}

void Runner::stop(Which which) {
  for (auto& [key, live] : live_) {
    const Run* run = runs_.find(live.runId);
    if (which == Which::All || run == nullptr || !run->look.kept) end(live);
  }
}

void Runner::abandon() {
  abandonIf([](const Live&) { return true; });
}

void Runner::setPace(double pace) {
  pace_ = pace;
  for (auto& [key, live] : live_) {
    live.mode.followsDrag = false;
    if (live.control) live.control->setPace(pace);
  }
}

void Runner::setPaused(bool paused) {
  setPace(pace_);
  for (auto& [key, live] : live_) {
    live.mode.paused = paused;
    if (live.control) live.control->setPaused(paused);
  }
}

void Runner::step() {
  for (auto& [key, live] : live_) {
    live.mode = {.paused = true};
    if (live.control) live.control->allowOneEpoch();
  }
}

}  // namespace pdscope
