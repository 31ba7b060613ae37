#include "ui/session/run_control.h"

#include <utility>

namespace pdscope {

template <class Change>
void RunControl::change(Change apply) {
  const std::scoped_lock lock(mutex_);
  apply();
  changed_ = true;
  wake_.notify_all();
}

void RunControl::setPace(double pace) {
  change([&] { pace_ = pace; });
}

void RunControl::setPaused(bool paused) {
  change([&] {
    paused_ = paused;
    epochsAllowed_ = 0;
  });
}

void RunControl::allowOneEpoch() {
  change([&] {
    paused_ = true;
    ++epochsAllowed_;
  });
}

void RunControl::setSteps(const Steps& steps) {
  change([&] { steps_ = steps; });
}

void RunControl::beginWork() {
  const std::scoped_lock lock(mutex_);
  workingSince_ = Clock::now();
}

double RunControl::secondsAtWork() {
  const std::scoped_lock lock(mutex_);
  return workingSince_ ? std::chrono::duration<double>(Clock::now() - *workingSince_).count() : 0;
}

RunControl::RunCommand RunControl::await(const std::stop_token& stop, const std::function<void()>& beforeSleep) {
  using namespace std::chrono_literals;
  std::unique_lock lock(mutex_);
  workingSince_.reset();
  const auto hasChanged = [this] { return changed_; };
  while (!stop.stop_requested()) {
    changed_ = false;
    if (steps_) return {.steps = std::exchange(steps_, std::nullopt)};
    if (paused_ && epochsAllowed_ > 0) {
      --epochsAllowed_;
      break;
    }
    if (paused_) {
      if (!std::exchange(shown_, true)) return {};
      beforeSleep();
      wake_.wait(lock, stop, hasChanged);
      continue;
    }
    const auto due = lastEpoch_ + std::chrono::round<Clock::duration>(std::chrono::duration<double>(1 / pace_));
    if (const auto now = Clock::now(); now >= due) {
      // Oversleeping is made up for, which keeps the pace exact; a pause or a slow epoch is not.
      lastEpoch_ = now - due < 5ms ? due : now;
      break;
    }
    beforeSleep();
    wake_.wait_until(lock, stop, due, hasChanged);
  }
  shown_ = false;
  return {.advance = true};
}

}  // namespace pdscope
