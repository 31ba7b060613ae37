#pragma once

#include <numeric>

#include "core/base/random.h"
#include "core/run/options.h"

namespace pdscope {

/// Says which blocks each epoch visits.
class BlockOrder {
 public:
  // A stream of its own, so that the order is independent of a problem generated from the same seed.
  BlockOrder(Order order, Index count, std::uint64_t seed, Index together = 1)
      : order_(order), together_(together), random_(seed, ~0ULL), blocks_(count) {
    std::iota(blocks_.begin(), blocks_.end(), 0);
  }

  IndexSpan nextEpoch() {
    if (order_ == Order::Shuffle) random_.shuffle(blocks_);
    if (order_ == Order::Random && together_ > 1) return differentInEachStep();
    if (order_ == Order::Random) std::ranges::generate(blocks_, [this] { return random_.below(std::ssize(blocks_)); });
    return blocks_;
  }

 private:
  IndexSpan differentInEachStep() {
    const Index count = std::ssize(blocks_);
    drawn_.resize(count);
    for (Index k = 0; k < count; ++k) {
      const Index place = k % together_;
      std::swap(blocks_[place], blocks_[place + random_.below(count - place)]);
      drawn_[k] = blocks_[place];
    }
    return drawn_;
  }

  Order order_;
  Index together_;
  Random random_;
  Indices blocks_;
  Indices drawn_;
};

}  // namespace pdscope
