#include "ui/session/turns.h"

#include <algorithm>

namespace pdscope {

void Turns::endTurn() {
  if (holder_ != nullptr) holder_->worked_ += Clock::now() - since_;
  holder_ = nullptr;
  moved_.notify_all();
}

void Turns::Seat::take() {
  std::unique_lock lock(owner_.mutex_);
  if (owner_.holder_ == this) owner_.endTurn();
  owner_.waiting_.push_back(this);
  const auto isNext = [this] { return *std::ranges::min_element(owner_.waiting_, {}, &Seat::worked_) == this; };
  const auto isFree = [this] { return owner_.holder_ == nullptr || Clock::now() >= owner_.since_ + kLongestTurn; };
  while (owner_.moved_.wait(lock, stop_, isNext) && !isFree() && !stop_.stop_requested())
    owner_.moved_.wait_until(lock, stop_, owner_.since_ + kLongestTurn, isFree);
  std::erase(owner_.waiting_, this);
  if (stop_.stop_requested()) return owner_.moved_.notify_all();
  owner_.endTurn();
  owner_.holder_ = this;
  owner_.since_ = Clock::now();
}

void Turns::Seat::leave() {
  const std::scoped_lock lock(owner_.mutex_);
  if (owner_.holder_ == this) owner_.endTurn();
}

}  // namespace pdscope
