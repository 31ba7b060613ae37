#include "core/base/parallel.h"

#include <atomic>
#include <condition_variable>
#include <mutex>
#include <pthread.h>
#include <sched.h>
#include <thread>

#include "core/base/control_groups.h"
#include "core/base/stopwatch.h"

namespace pdscope {
namespace {

std::atomic<int> requestedThreads = 0;

int coreCount() {
#ifdef __linux__
  // A container or a batch system may grant fewer cores than the machine has.
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
  return std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

// Loops follow each other within microseconds, and waking a sleeping thread takes longer than that.
template <class Predicate>
void spinBriefly(Predicate done) {
  constexpr double kSpinSeconds = 3e-4;
  for (const Stopwatch clock; !done() && clock.seconds() < kSpinSeconds;) std::this_thread::yield();
}

// Not OpenMP: its runtime starts a team for each calling thread, and the thread sanitizer cannot follow it.
class Helpers {
 public:
  ~Helpers() {
    {
      const std::scoped_lock lock(mutex_);
      closing_ = true;
    }
    changed_.notify_all();
  }

  /// Runs `work` here and on up to `count` helpers. Returns false, having done nothing, when they are taken.
  bool share(int count, const std::function<void()>& work) {
    if (taken_.exchange(true)) return false;
    std::unique_lock lock(mutex_);
    while (std::ssize(threads_) < count) threads_.emplace_back([this] { serve(); });
    work_ = &work;
    vacancies_ = count;
    lock.unlock();
    changed_.notify_all();
    work();
    lock.lock();
    vacancies_ = 0;
    lock.unlock();
    spinBriefly([this] { return working_ == 0; });
    lock.lock();
    changed_.wait(lock, [this] { return working_ == 0; });
    taken_ = false;
    return true;
  }

 private:
  void serve() {
    const auto wanted = [this] { return vacancies_ > 0 || closing_; };
    while (true) {
      spinBriefly(wanted);
      std::unique_lock lock(mutex_);
      changed_.wait(lock, wanted);
      if (closing_) return;
      --vacancies_;
      ++working_;
      lock.unlock();
      (*work_)();
      lock.lock();
      --working_;
      changed_.notify_all();
    }
  }

  std::mutex mutex_;
  std::condition_variable changed_;
  const std::function<void()>* work_ = nullptr;
  std::atomic<bool> taken_ = false;
  std::atomic<bool> closing_ = false;
  std::atomic<int> vacancies_ = 0;
  std::atomic<int> working_ = 0;
  std::vector<std::jthread> threads_;  // last, so that they are joined first
};

Helpers& helpers() {
  static Helpers own;
  // A forked process has none of these threads, and may have inherited their mutex locked. So it starts afresh, and
  // never destroys what it inherited.
  [[maybe_unused]] static const int registered = pthread_atfork(nullptr, nullptr, [] { new (&own) Helpers; });
  return own;
}

}  // namespace

void setThreadLimit(int threads) { requestedThreads = threads; }

int threadLimit() {
  static const int cores = coreCount();
  // Threads beyond a quota use it up early, and then all of them wait for the next period.
  static const int usual = static_cast<int>(std::min<double>(cores, std::ceil(coresInControlGroups("/"))));
  const int requested = requestedThreads;
  return requested > 0 ? std::min(requested, cores) : usual;
}

void parallelFor(Index total, Index grain, const std::function<void(Index, Index)>& body) {
  grain = std::max<Index>(grain, 1);
  if (total <= grain) {
    if (total > 0) body(0, total);
    return;
  }
  std::atomic<Index> next = 0;
  std::exception_ptr failure;
  std::atomic<bool> failed = false;
  const std::function<void()> work = [&] {
    try {
      for (Index first = next.fetch_add(grain); first < total && !failed; first = next.fetch_add(grain)) {
        body(first, std::min(grain, total - first));
      }
    } catch (...) {
      if (!failed.exchange(true)) failure = std::current_exception();
    }
  };
  const int wanted = static_cast<int>(std::min<Index>(threadLimit() - 1, (total - 1) / grain));
  if (wanted == 0 || !helpers().share(wanted, work)) work();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace pdscope
