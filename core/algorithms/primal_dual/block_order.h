#pragma once

#include <numeric>

#include "core/base/random.h"
#include "core/solver/options.h"

namespace pdscope {

/// Says which blocks each epoch visits.
class BlockOrder {
 public:
  // A stream of its own, so that the order is independent of a problem generated from the same seed.
  BlockOrder(Order order, Index count, std::uint64_t seed) : order_(order), random_(seed, ~0ULL), blocks_(count) {
    std::iota(blocks_.begin(), blocks_.end(), 0);
  }

  IndexSpan nextEpoch() {
    if (order_ == Order::Shuffle) random_.shuffle(blocks_);
    if (order_ == Order::Random) std::ranges::generate(blocks_, [this] { return random_.below(std::ssize(blocks_)); });
    return blocks_;
  }

 private:
  Order order_;
  Random random_;
  Indices blocks_;
};

}  // namespace pdscope
