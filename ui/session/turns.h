#pragma once

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <vector>

namespace pdscope {

/// Lets the runs of a race work one at a time, so that none is timed while another has the cores. The run that has
/// worked least goes next. An epoch that outlasts kLongestTurn goes on beside the others, so it never holds them back.
class Turns {
 public:
  using Clock = std::chrono::steady_clock;
  static constexpr std::chrono::milliseconds kLongestTurn{250};

  /// One run's place.
  class Seat {
   public:
    Seat(Turns& owner, std::stop_token stop) : owner_(owner), stop_(std::move(stop)) {}
    ~Seat() { leave(); }
    Seat(const Seat&) = delete;
    Seat& operator=(const Seat&) = delete;

    /// Ends this run's turn, and waits for its next. A stopped run does not wait.
    void take();
    /// Ends this run's turn, before it sleeps.
    void leave();

   private:
    friend class Turns;

    Turns& owner_;
    std::stop_token stop_;
    Clock::duration worked_{};
  };

 private:
  void endTurn();

  std::mutex mutex_;
  std::condition_variable_any moved_;
  std::vector<const Seat*> waiting_;
  Seat* holder_ = nullptr;
  Clock::time_point since_;
};

}  // namespace pdscope
