#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <string>

namespace pdscope {

/// Values that are slow to make, each made once. Safe to share between threads: only those who want the same value
/// wait.
class Cache {
 public:
  /// `make` returns a shared_ptr, of the same type whenever the key is the same.
  template <class Make>
  auto get(const std::string& key, Make make) {
    Slot& slot = (std::scoped_lock(mutex_), slots_[key]);
    const std::scoped_lock lock(slot.mutex);
    if (!slot.value) slot.value = make();
    return std::static_pointer_cast<const typename decltype(make())::element_type>(slot.value);
  }

 private:
  struct Slot {
    std::mutex mutex;
    std::shared_ptr<const void> value;
  };

  std::mutex mutex_;
  std::map<std::string, Slot> slots_;
};

}  // namespace pdscope
