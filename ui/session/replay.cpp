#include "ui/session/replay.h"

#include <algorithm>

namespace pdscope {

std::shared_ptr<const Snapshot> Snapshot::of(Index epoch, const ConstView& x, Vector y) {
  Snapshot snapshot{epoch, supportOf(x), {}, std::move(y)};
  snapshot.entries.shrink_to_fit();
  snapshot.values.reserve(snapshot.entries.size());
  for (const Index entry : snapshot.entries) snapshot.values.push_back(x[entry]);
  return std::make_shared<const Snapshot>(std::move(snapshot));
}

Vector Snapshot::dense(Index size) const {
  Vector x = Vector::Zero(size);
  for (std::size_t i = 0; i < entries.size(); ++i) x[entries[i]] = values[i];
  return x;
}

std::size_t Snapshot::bytes() const {
  return sizeof(Snapshot) + entries.size() * (sizeof(Index) + sizeof(double)) + y.size() * sizeof(double);
}

bool Replay::wants(Index epoch) const {
  return survivesThinning(epoch, perDoubling_) && (frames_.empty() || frames_.back()->epoch < epoch);
}

void Replay::add(std::shared_ptr<const Snapshot> snapshot) {
  bytes_ += snapshot->bytes();
  frames_.push_back(std::move(snapshot));
  while (bytes_ > kMostBytes) thin();
}

void Replay::offer(Index epoch, const ConstView& x, const ConstView& y) {
  constexpr Index kLongestDual = 50'000;
  if (wants(epoch) && hasRoomFor(x)) add(Snapshot::of(epoch, x, y.size() <= kLongestDual ? Vector(y) : Vector()));
}

void Replay::thin() {
  if (perDoubling_ > 1) {
    perDoubling_ /= 2;
    std::erase_if(frames_, [this](const auto& frame) { return !survivesThinning(frame->epoch, perDoubling_); });
  } else {
    frames_.erase(std::ranges::max_element(frames_, {}, &Snapshot::bytes));
  }
  bytes_ = 0;
  for (const auto& frame : frames_) bytes_ += frame->bytes();
}

Index Replay::countUpTo(Index epoch) const {
  return std::ranges::upper_bound(frames_, epoch, {}, &Snapshot::epoch) - frames_.begin();
}

}  // namespace pdscope
