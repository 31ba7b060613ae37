#include "ui/session/fifo_mutex.h"

namespace pdscope {

FifoMutex::Lock::Lock(FifoMutex& owner, const std::stop_token& stop) : owner_(owner) {
  std::unique_lock lock(owner_.mutex_);
  owner_.queue_.push_back(this);
  owner_.moved_.wait(lock, stop, [this] { return owner_.queue_.front() == this; });
}

FifoMutex::Lock::~Lock() {
  const std::scoped_lock lock(owner_.mutex_);
  owner_.queue_.remove(this);
  owner_.moved_.notify_all();
}

}  // namespace pdscope
