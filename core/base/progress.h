#pragma once

#include <atomic>
#include <exception>
#include <functional>
#include <thread>

#include "core/base/stopwatch.h"
#include "core/base/types.h"

namespace pdscope {

/// Thrown out of slow work that was cancelled or ran out of time.
struct Interrupted : std::exception {
  const char* what() const noexcept override { return "cancelled"; }
};

/// Joins slow work to whoever waits for it: the work reports, the other side reads and may cancel.
class Progress {
 public:
  Progress() = default;
  /// For a part of the parent's work with a deadline of its own.
  explicit Progress(Progress* parent) : parent_(parent) {}

  /// Safe from any thread and from a signal handler.
  void cancel() { cancelled_ = true; }
  bool cancelled() const {
    if (watcher_ && !cancelled_) askWatcher();
    return cancelled_ || (parent_ != nullptr && parent_->cancelled());
  }

  /// For a caller that works on its own thread, and so cannot call cancel(). `wantsStop` is asked on the thread that
  /// calls this, about fifty times a second. Call it before the work begins.
  void watch(std::function<bool()> wantsStop) {
    watcher_ = std::move(wantsStop);
    watchingThread_ = std::this_thread::get_id();
  }

  /// Interrupts the work `seconds` from now. Only the working thread may call this.
  void allow(double seconds) { deadline_ = clock_.seconds() + seconds; }

  /// Throws Interrupted when the work should end.
  void checkpoint() const {
    if (cancelled() || (deadline_ < kInfinity && clock_.seconds() > deadline_)) throw Interrupted();
  }

  /// A checkpoint that also says how far the work is. `stage` must be a string literal.
  void report(const char* stage, double fraction) {
    stage_ = stage;
    fraction_ = fraction;
    if (parent_ != nullptr) parent_->report(stage, fraction);
    checkpoint();
  }

  /// A checkpoint that also says what share of the present epoch is done.
  void reportShareOfEpoch(double share) {
    for (Progress* each = this; each != nullptr; each = each->parent_) each->shareOfEpoch_ = share;
    checkpoint();
  }

  /// 0 where the algorithm does not tell.
  double shareOfEpoch() const { return shareOfEpoch_; }
  const char* stage() const { return stage_; }
  double fraction() const { return fraction_; }

 private:
  void askWatcher() const {
    constexpr double kIntervalSeconds = 0.02;
    if (std::this_thread::get_id() != watchingThread_ || clock_.seconds() < askedAt_ + kIntervalSeconds) return;
    if (watcher_()) cancelled_ = true;
    askedAt_ = clock_.seconds();
  }

  Progress* parent_ = nullptr;
  mutable std::atomic<bool> cancelled_ = false;
  std::function<bool()> watcher_;
  std::thread::id watchingThread_;
  mutable double askedAt_ = 0;
  std::atomic<const char*> stage_ = "";
  std::atomic<double> fraction_ = 0.0;
  std::atomic<double> shareOfEpoch_ = 0.0;
  Stopwatch clock_;
  double deadline_ = kInfinity;
};

}  // namespace pdscope
