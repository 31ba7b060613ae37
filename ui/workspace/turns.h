#pragma once

#include <condition_variable>
#include <list>
#include <mutex>

namespace pdscope {

/// Lets the runs of a race work one at a time, in the order in which they ask, so that none is timed while another
/// has the cores.
class Turns {
 public:
  /// Waits for its turn, and holds it while it lives. A stopped run does not wait.
  class Turn {
   public:
    Turn(Turns& turns, const std::stop_token& stop);
    ~Turn();
    Turn(const Turn&) = delete;
    Turn& operator=(const Turn&) = delete;

   private:
    Turns& turns_;
  };

 private:
  std::mutex mutex_;
  std::condition_variable_any moved_;
  std::list<const Turn*> queue_;
};

}  // namespace pdscope
