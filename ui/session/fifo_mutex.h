#pragma once

#include <condition_variable>
#include <list>
#include <mutex>

namespace pdscope {

/// Lets the runs of a race work one at a time, in the order in which they ask, so that none is timed while another
/// has the cores.
class FifoMutex {
 public:
  /// Waits for its turn, and holds it while it lives. A stopped run does not wait.
  class Lock {
   public:
    Lock(FifoMutex& owner, const std::stop_token& stop);
    ~Lock();
    Lock(const Lock&) = delete;
    Lock& operator=(const Lock&) = delete;

   private:
    FifoMutex& owner_;
  };

 private:
  std::mutex mutex_;
  std::condition_variable_any moved_;
  std::list<const Lock*> queue_;
};

}  // namespace pdscope
