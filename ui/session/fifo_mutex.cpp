#include "ui/session/fifo_mutex.h"

namespace pdscope {

FifoMutex::Lock::Lock(FifoMutex& turns, const std::stop_token& stop) : turns_(turns) {
  std::unique_lock lock(turns_.mutex_);
  turns_.queue_.push_back(this);
  turns_.moved_.wait(lock, stop, [this] { return turns_.queue_.front() == this; });
}

FifoMutex::Lock::~Lock() {
  const std::scoped_lock lock(turns_.mutex_);
  turns_.queue_.remove(this);
  turns_.moved_.notify_all();
}

}  // namespace pdscope
