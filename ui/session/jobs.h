#pragma once

#include <QObject>
#include <QTimer>

#include <functional>
#include <map>
#include <mutex>
#include <thread>

#include "core/base/progress.h"

namespace pdscope {

/// What a worker hands back. It is called on the thread that owns the Jobs.
using Delivery = std::function<void()>;

/// One piece of slow work, as its worker sees it.
class Job {
 public:
  Progress& progress() { return progress_; }
  /// Is stopped when the progress is cancelled, for work that sleeps.
  std::stop_token stopToken() const { return stop_.get_token(); }
  /// Takes the place of a delivery that is still waiting.
  void publish(Delivery delivery);

 private:
  friend class Jobs;

  void cancel();
  Delivery take();

  Progress progress_;
  std::stop_source stop_;
  bool finishesOnExit_ = false;
  std::atomic<bool> dropped_ = false;
  std::atomic<bool> ended_ = false;
  std::mutex mutex_;
  Delivery mailbox_;
  std::jthread thread_;  // last, so that it is joined before the rest goes
};

/// Runs numbered jobs, each on a thread of its own, and takes their deliveries on a timer. Only the destructor waits.
class Jobs : public QObject {
  Q_OBJECT

 public:
  using Id = int;  ///< never 0, which can stand for "no job"
  using Work = std::function<void(Job&)>;
  /// Gets the message of what the work threw, or an empty one when it was cancelled.
  using Failure = std::function<void(const QString&)>;
  enum class OnExit { Cancel, Finish };

  Jobs();
  ~Jobs() override;

  /// What `work` has captured is freed on its thread.
  Id start(Work work, Failure failure, OnExit onExit = OnExit::Cancel);
  /// Asks the job to end; what it publishes still arrives.
  void cancel(Id id);
  /// Cancels the job, ignores all that it publishes, and sets `id` to 0.
  void drop(Id& id);
  /// Frees something large away from this thread.
  void discard(std::shared_ptr<const void> garbage);

  /// Null for a job that has ended.
  const Progress* progressOf(Id id) const;
  /// No thread is left, and nothing is waiting to be delivered.
  bool idle() const { return jobs_.empty(); }

 signals:
  /// After each round of deliveries: about 120 times a second while there are jobs.
  void collected();

 private:
  void collect();

  std::map<Id, std::shared_ptr<Job>> jobs_;
  Id lastId_ = 0;
  QTimer timer_;
};

/// The sentence for the exception that is being handled. Empty for Interrupted.
QString currentFailure();

}  // namespace pdscope
