#include "core/base/random.h"

#include <bit>
#include <cmath>
#include <utility>

namespace pdscope {
namespace {

std::uint64_t splitMix(std::uint64_t& counter) {
  std::uint64_t z = counter += 0x9e3779b97f4a7c15U;
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
  z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
  return z ^ (z >> 31);
}

}  // namespace

Random::Random(std::uint64_t seed, std::uint64_t stream) {
  std::uint64_t counter = splitMix(seed) ^ stream;
  counter = splitMix(counter);
  for (auto& word : state_) word = splitMix(counter);
}

std::uint64_t Random::bits() {
  auto& [a, b, c, d] = state_;
  const std::uint64_t result = std::rotl(a + d, 23) + a;
  const std::uint64_t shifted = b << 17;
  c ^= a;
  d ^= b;
  b ^= c;
  a ^= d;
  c ^= shifted;
  d = std::rotl(d, 45);
  return result;
}

double Random::uniform(double low, double high) {
  return low + (high - low) * (static_cast<double>(bits() >> 11) * 0x1p-53);
}

double Random::normal() {
  if (!std::isnan(spareNormal_)) return std::exchange(spareNormal_, kNaN);
  // Marsaglia's polar method, which gives two at a time.
  while (true) {
    const double a = uniform(-1, 1);
    const double b = uniform(-1, 1);
    const double radius2 = a * a + b * b;
    if (radius2 >= 1 || radius2 == 0) continue;
    const double scale = std::sqrt(-2 * std::log(radius2) / radius2);
    spareNormal_ = b * scale;
    return a * scale;
  }
}

Index Random::below(Index count) {
  return static_cast<Index>((static_cast<__uint128_t>(bits()) * static_cast<std::uint64_t>(count)) >> 64);
}

void Random::fillNormal(View values) {
  for (double& value : values) value = normal();
}

void Random::shuffle(Indices& values) {
  for (Index i = std::ssize(values); i > 1; --i) std::swap(values[i - 1], values[below(i)]);
}

Indices Random::choose(Index count, Index population) {
  Indices chosen;
  for (Index i = 0; i < population && std::ssize(chosen) < count; ++i) {
    if (below(population - i) < count - std::ssize(chosen)) chosen.push_back(i);
  }
  return chosen;
}

}  // namespace pdscope
