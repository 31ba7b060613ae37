#pragma once

#include <array>
#include <cstdint>

#include "core/base/types.h"

namespace pdscope {

/// Blackman and Vigna's xoshiro256++ with draws of our own: the standard library's distributions differ between
/// compilers, and a seed must mean the same everywhere.
class Random {
 public:
  /// Streams of one seed are independent, so that columns can be drawn in parallel.
  explicit Random(std::uint64_t seed, std::uint64_t stream = 0);

  /// Uniform in [low, high).
  double uniform(double low = 0, double high = 1);
  double normal();
  /// Uniform among 0 … count − 1.
  Index below(Index count);

  void fillNormal(View values);
  void shuffle(Indices& values);
  /// `count` different numbers from 0 … population − 1, ascending.
  Indices choose(Index count, Index population);

 private:
  std::uint64_t bits();

  std::array<std::uint64_t, 4> state_{};
  double spareNormal_ = kNaN;
};

}  // namespace pdscope
