#include "core/linalg/kernels.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

// The tiles keep vectors in arrays, which instruction sets with sizeless vectors do not allow.
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/linalg/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace pdscope::kernels::HWY_NAMESPACE {  // NOLINT(modernize-concat-nested-namespaces)

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::ScalableTag<double>;
using SingleTag = hn::ScalableTag<float>;
using Pack = hn::Vec<Tag>;
constexpr Tag kTag;
constexpr hn::Rebind<std::int32_t, Tag> kTag32;
constexpr hn::Rebind<std::int16_t, Tag> kTag16;
constexpr Size kLanes = hn::MaxLanes(kTag);
// A tile's sums must stay in registers: AVX-512 has 32 of them, the others 16.
constexpr int kTileWidth = kLanes >= 8 ? 4 : 3;

#define PDSCOPE_UNROLLED _Pragma("GCC unroll 8")

HWY_INLINE Pack load(const double* p) { return hn::LoadU(kTag, p); }
HWY_INLINE Pack load(const std::int16_t* p) { return hn::PromoteTo(kTag, hn::PromoteTo(kTag32, hn::LoadU(kTag16, p))); }
HWY_INLINE void store(Pack value, double* p) { hn::StoreU(value, kTag, p); }
HWY_INLINE Pack all(double value) { return hn::Set(kTag, value); }
HWY_INLINE double sum(Pack value) { return hn::GetLane(hn::SumOfLanes(kTag, value)); }

template <bool kWithSum, class T>
HWY_INLINE double dotAny(const T* a, const double* v, double k, const double* u, Size size) {
  Pack sums[4] = {all(0), all(0), all(0), all(0)};
  Size i = 0;
  for (; i + 4 * kLanes <= size; i += 4 * kLanes) {
    PDSCOPE_UNROLLED for (int s = 0; s < 4; ++s) {
      const Size at = i + s * kLanes;
      const Pack y = kWithSum ? hn::MulAdd(all(k), load(u + at), load(v + at)) : load(v + at);
      sums[s] = hn::MulAdd(load(a + at), y, sums[s]);
    }
  }
  for (; i + kLanes <= size; i += kLanes) {
    sums[0] = hn::MulAdd(load(a + i), kWithSum ? hn::MulAdd(all(k), load(u + i), load(v + i)) : load(v + i), sums[0]);
  }
  double total = sum((sums[0] + sums[1]) + (sums[2] + sums[3]));
  for (; i < size; ++i) total += a[i] * (kWithSum ? v[i] + k * u[i] : v[i]);
  return total;
}

HWY_INLINE auto loadAs(Tag tag, const double* p) { return hn::LoadU(tag, p); }
HWY_INLINE auto loadAs(SingleTag tag, const float* p) { return hn::LoadU(tag, p); }
HWY_INLINE auto loadAs(SingleTag tag, const std::int16_t* p) {
  const hn::Rebind<std::int32_t, SingleTag> wide;
  return hn::ConvertTo(tag, hn::PromoteTo(wide, hn::LoadU(hn::Rebind<std::int16_t, SingleTag>(), p)));
}

// Needs at least one whole pack before `end`. `next` is the tile to come: the processor does not foresee a new column.
template <int kLeft, int kRight, bool kPrefetches, class L, class R>
HWY_INLINE void dotTile(const L* const* left, const L* const* next, const R* const* right, Size begin, Size end,
                        double* out, Size stride) {
  constexpr hn::ScalableTag<R> tag;
  constexpr Size kStep = hn::MaxLanes(tag);
  hn::Vec<decltype(tag)> sums[kLeft][kRight];
  hn::Vec<decltype(tag)> others[kRight];
  // The last pack is moved back to end at `end`, and what it then repeats is masked out.
  const Size whole = begin + (end - begin) / kStep * kStep;
  const auto fresh = hn::Not(hn::FirstN(tag, kStep - (end - whole)));
  PDSCOPE_UNROLLED for (int r = 0; r < kRight; ++r) {
    const auto other = hn::IfThenElseZero(fresh, loadAs(tag, right[r] + end - kStep));
    PDSCOPE_UNROLLED for (int l = 0; l < kLeft; ++l) {
      sums[l][r] = whole == end ? hn::Zero(tag) : loadAs(tag, left[l] + end - kStep) * other;
    }
  }
  for (Size i = begin; i < whole; i += kStep) {
    PDSCOPE_UNROLLED for (int r = 0; r < kRight; ++r) others[r] = loadAs(tag, right[r] + i);
    PDSCOPE_UNROLLED for (int l = 0; l < kLeft; ++l) {
      if (kPrefetches) __builtin_prefetch(next[l] + i, 0, 2);
      const auto a = loadAs(tag, left[l] + i);
      PDSCOPE_UNROLLED for (int r = 0; r < kRight; ++r) sums[l][r] = hn::MulAdd(a, others[r], sums[l][r]);
    }
  }
  PDSCOPE_UNROLLED for (int l = 0; l < kLeft; ++l) {
    PDSCOPE_UNROLLED for (int r = 0; r < kRight; ++r) out[l + r * stride] +=
        hn::GetLane(hn::SumOfLanes(tag, sums[l][r]));
  }
}

template <int kRight, bool kPrefetches, class L, class R>
void dotStrip(Vectors<L> left, const R* const* right, Size begin, Size end, double* out, Size stride) {
  Size l = 0;
  for (; l + 4 <= std::ssize(left); l += 4) {
    dotTile<4, kRight, kPrefetches>(&left[l], &left[std::min(l + 4, std::ssize(left) - 4)], right, begin, end, out + l,
                                    stride);
  }
  for (; l < std::ssize(left); ++l)
    dotTile<1, kRight, kPrefetches>(&left[l], &left[l], right, begin, end, out + l, stride);
}

template <class L, class R>
HWY_INLINE void addDotsAny(Vectors<L> left, Vectors<R> right, Size size, Size piece, double* out, Size stride) {
  if (size < static_cast<Size>(hn::MaxLanes(hn::ScalableTag<R>()))) {
    for (Size r = 0; r < std::ssize(right); ++r) {
      for (Size l = 0; l < std::ssize(left); ++l) {
        out[l + r * stride] += std::inner_product(left[l], left[l] + size, right[r], 0.0);
      }
    }
    return;
  }
  constexpr std::array kStrips{dotStrip<1, true, L, R>, dotStrip<2, true, L, R>, dotStrip<3, true, L, R>,
                               dotStrip<4, false, L, R>};
  for (Size begin = 0; begin < size; begin += piece) {
    for (Size r = 0; r < std::ssize(right); r += kTileWidth) {
      const Size width = std::min<Size>(kTileWidth, std::ssize(right) - r);
      // After the first strip, the left vectors are in the cache.
      const auto strip = r > 0 && width == kTileWidth ? dotStrip<kTileWidth, false, L, R> : kStrips[width - 1];
      strip(left, &right[r], begin, std::min(size, begin + piece), out + r * stride, stride);
    }
  }
}

const char* targetName() { return hwy::TargetName(HWY_TARGET); }
double dot64(const double* a, const double* b, Size size) { return dotAny<false>(a, b, 0, b, size); }
double dotWithSum64(const double* a, const double* v, double k, const double* u, Size size) {
  return dotAny<true>(a, v, k, u, size);
}
double dotWithSum16(const std::int16_t* a, const double* v, double k, const double* u, Size size) {
  return dotAny<true>(a, v, k, u, size);
}
void addDots64(Vectors<double> left, Vectors<double> right, Size size, double* out, Size stride) {
  // With many vectors on the right, work on pieces that stay in cache. With few, stream each column whole.
  addDotsAny(left, right, size, std::ssize(right) > kTileWidth ? 512 : size, out, stride);
}
void addDots16(Vectors<std::int16_t> left, Vectors<float> right, Size size, double* out, Size stride) {
  addDotsAny(left, right, size, kLongestSingleSum, out, stride);
}

void addToPair(const double* a, double vScale, double* v, double uScale, double* u, Size size) {
  Size i = 0;
  for (; i + kLanes <= size; i += kLanes) {
    const Pack column = load(a + i);
    store(hn::MulAdd(all(vScale), column, load(v + i)), v + i);
    store(hn::MulAdd(all(uScale), column, load(u + i)), u + i);
  }
  for (; i < size; ++i) {
    v[i] += vScale * a[i];
    u[i] += uScale * a[i];
  }
}

template <int kCount>
HWY_INLINE void addSome(const double* const* columns, const double* weights, double* out, Size size) {
  const double* from[kCount];
  Pack scales[kCount];
  PDSCOPE_UNROLLED for (int c = 0; c < kCount; ++c) {
    from[c] = columns[c];
    scales[c] = all(weights[c]);
  }
  Size i = 0;
  for (; i + kLanes <= size; i += kLanes) {
    Pack total = load(out + i);
    PDSCOPE_UNROLLED for (int c = 0; c < kCount; ++c) total = hn::MulAdd(scales[c], load(from[c] + i), total);
    store(total, out + i);
  }
  for (; i < size; ++i) {
    for (int c = 0; c < kCount; ++c) out[i] += weights[c] * from[c][i];
  }
}

void addCombination(Vectors<double> columns, const double* weights, double* out, Size size) {
  Size c = 0;
  for (; c + 4 <= std::ssize(columns); c += 4) addSome<4>(&columns[c], weights + c, out, size);
  for (; c < std::ssize(columns); ++c) addSome<1>(&columns[c], weights + c, out, size);
}

template <int kTargets>
HWY_INLINE void combineTile(Vectors<double> columns, const double* weights, Size stride, double* const* targets,
                            Size row) {
  Pack sums[kTargets][kTileWidth];
  PDSCOPE_UNROLLED for (int t = 0; t < kTargets; ++t) {
    PDSCOPE_UNROLLED for (int s = 0; s < kTileWidth; ++s) sums[t][s] = load(targets[t] + row + s * kLanes);
  }
  for (Size c = 0; c < std::ssize(columns); ++c) {
    Pack piece[kTileWidth];
    PDSCOPE_UNROLLED for (int s = 0; s < kTileWidth; ++s) piece[s] = load(columns[c] + row + s * kLanes);
    PDSCOPE_UNROLLED for (int t = 0; t < kTargets; ++t) {
      const Pack weight = all(weights[c + t * stride]);
      PDSCOPE_UNROLLED for (int s = 0; s < kTileWidth; ++s) sums[t][s] = hn::MulAdd(weight, piece[s], sums[t][s]);
    }
  }
  PDSCOPE_UNROLLED for (int t = 0; t < kTargets; ++t) {
    PDSCOPE_UNROLLED for (int s = 0; s < kTileWidth; ++s) store(sums[t][s], targets[t] + row + s * kLanes);
  }
}

void addCombinations(Vectors<double> columns, const double* weights, Size stride, std::span<double* const> targets,
                     Size size) {
  constexpr Size kRows = kTileWidth * kLanes;
  constexpr Size kColumnsInCache = 64;
  const Size count = std::ssize(targets);
  for (Size first = 0; first < std::ssize(columns); first += kColumnsInCache) {
    const auto some = columns.subspan(first, std::min(kColumnsInCache, std::ssize(columns) - first));
    Size row = 0;
    for (; row + kRows <= size; row += kRows) {
      Size t = 0;
      for (; t + 4 <= count; t += 4) combineTile<4>(some, weights + first + t * stride, stride, &targets[t], row);
      if (t + 3 == count) {
        combineTile<3>(some, weights + first + t * stride, stride, &targets[t], row);
        continue;
      }
      for (; t < count; ++t) combineTile<1>(some, weights + first + t * stride, stride, &targets[t], row);
    }
    if (row == size) continue;
    std::array<const double*, kColumnsInCache> tails{};
    for (Size c = 0; c < std::ssize(some); ++c) tails[c] = some[c] + row;
    for (Size t = 0; t < count; ++t)
      addCombination(std::span(tails).first(some.size()), weights + first + t * stride, targets[t] + row, size - row);
  }
}

void rotate(double* a, double* b, double c, double s, Size size) {
  Size i = 0;
  for (; i + kLanes <= size; i += kLanes) {
    const Pack first = load(a + i);
    const Pack second = load(b + i);
    store(hn::MulAdd(all(c), first, all(s) * second), a + i);
    store(hn::NegMulAdd(all(s), first, all(c) * second), b + i);
  }
  for (; i < size; ++i) {
    const double first = a[i];
    a[i] = c * first + s * b[i];
    b[i] = c * b[i] - s * first;
  }
}

ColumnSummary summarize(const double* a, const double* b, Size size) {
  constexpr Size kAhead = 256;  // the processor's own prefetching stops at each page
  Pack squares = all(0);
  Pack largest = all(0);
  Pack products = all(0);
  Size i = 0;
  for (; i + kLanes <= size; i += kLanes) {
    __builtin_prefetch(a + i + kAhead);
    const Pack value = load(a + i);
    squares = hn::MulAdd(value, value, squares);
    largest = hn::Max(largest, hn::Abs(value));
    products = hn::MulAdd(value, load(b + i), products);
  }
  ColumnSummary summary{sum(squares), hn::GetLane(hn::MaxOfLanes(kTag, largest)), sum(products)};
  for (; i < size; ++i) {
    summary.squaredNorm += a[i] * a[i];
    summary.maxAbs = std::max(summary.maxAbs, std::abs(a[i]));
    summary.dot += a[i] * b[i];
  }
  return summary;
}

// Only the stretch that holds the least is searched for its place.
Least leastSum(const double* a, const double* b, Size size) {
  constexpr Size kStretch = 8 * kLanes;
  Least least{0, a[0] + b[0]};
  Size i = 0;
  for (; i + kStretch <= size; i += kStretch) {
    Pack lows[2] = {load(a + i) + load(b + i), load(a + i + kLanes) + load(b + i + kLanes)};
    PDSCOPE_UNROLLED for (int s = 2; s < 8; ++s) lows[s % 2] =
        hn::Min(lows[s % 2], load(a + i + s * kLanes) + load(b + i + s * kLanes));
    const Pack low = hn::Min(lows[0], lows[1]);
    if (!hn::AllFalse(kTag, low < all(least.value))) least = {i, hn::GetLane(hn::MinOfLanes(kTag, low))};
  }
  while (a[least.place] + b[least.place] != least.value) ++least.place;
  for (; i < size; ++i) {
    if (a[i] + b[i] < least.value) least = {i, a[i] + b[i]};
  }
  return least;
}

void quantize(const double* a, double scale, std::int16_t* out, Size size) {
  Size i = 0;
  for (; i + kLanes <= size; i += kLanes) {
    __builtin_prefetch(a + size + i / 2, 0, 2);  // or memory would idle until the next column is summarized
    hn::StoreU(hn::DemoteTo(kTag16, hn::DemoteTo(kTag32, hn::Round(load(a + i) * all(scale)))), kTag16, out + i);
  }
  for (; i < size; ++i) out[i] = static_cast<std::int16_t>(std::lround(a[i] * scale));
}

void gatherPeriodic(const double* table, double period, const double* multiples, double factor, double* out,
                    Size size) {
  constexpr hn::RebindToSigned<Tag> kIndexTag;
  Size i = 0;
  for (; i + kLanes <= size; i += kLanes) {
    const Pack product = load(multiples + i) * all(factor);
    Pack rest = hn::NegMulAdd(hn::Round(product * all(1 / period)), all(period), product);
    rest = hn::IfThenElse(rest < all(0), rest + all(period), rest);
    // Adding 2⁵² leaves a whole number in the low bits.
    const auto index = hn::BitCast(kIndexTag, rest + all(0x1p52)) - hn::BitCast(kIndexTag, all(0x1p52));
    store(hn::GatherIndex(kTag, table, index), out + i);
  }
  for (; i < size; ++i) out[i] = table[static_cast<Size>(multiples[i] * factor) % static_cast<Size>(period)];
}

#undef PDSCOPE_UNROLLED

}  // namespace pdscope::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pdscope::kernels {

HWY_EXPORT(targetName);
HWY_EXPORT(dot64);
HWY_EXPORT(dotWithSum64);
HWY_EXPORT(dotWithSum16);
HWY_EXPORT(addDots64);
HWY_EXPORT(addDots16);
HWY_EXPORT(addToPair);
HWY_EXPORT(addCombination);
HWY_EXPORT(addCombinations);
HWY_EXPORT(rotate);
HWY_EXPORT(summarize);
HWY_EXPORT(leastSum);
HWY_EXPORT(quantize);
HWY_EXPORT(gatherPeriodic);

const char* instructionSet() { return HWY_DYNAMIC_DISPATCH(targetName)(); }
double dot(const double* a, const double* b, Size size) { return HWY_DYNAMIC_DISPATCH(dot64)(a, b, size); }
double dotWithSum(const double* a, const double* v, double k, const double* u, Size size) {
  return HWY_DYNAMIC_DISPATCH(dotWithSum64)(a, v, k, u, size);
}
double dotWithSum(const std::int16_t* a, const double* v, double k, const double* u, Size size) {
  return HWY_DYNAMIC_DISPATCH(dotWithSum16)(a, v, k, u, size);
}
void addDots(Vectors<double> left, Vectors<double> right, Size size, double* out, Size stride) {
  HWY_DYNAMIC_DISPATCH(addDots64)(left, right, size, out, stride);
}
void addDots(Vectors<std::int16_t> left, Vectors<float> right, Size size, double* out, Size stride) {
  HWY_DYNAMIC_DISPATCH(addDots16)(left, right, size, out, stride);
}
void addToPair(const double* a, double vScale, double* v, double uScale, double* u, Size size) {
  HWY_DYNAMIC_DISPATCH(addToPair)(a, vScale, v, uScale, u, size);
}
void addCombination(Vectors<double> columns, const double* weights, double* out, Size size) {
  HWY_DYNAMIC_DISPATCH(addCombination)(columns, weights, out, size);
}
void addCombinations(Vectors<double> columns, const double* weights, Size stride, std::span<double* const> targets,
                     Size size) {
  HWY_DYNAMIC_DISPATCH(addCombinations)(columns, weights, stride, targets, size);
}
void rotate(double* a, double* b, double c, double s, Size size) { HWY_DYNAMIC_DISPATCH(rotate)(a, b, c, s, size); }
ColumnSummary summarize(const double* a, const double* b, Size size) {
  return HWY_DYNAMIC_DISPATCH(summarize)(a, b, size);
}
Least leastSum(const double* a, const double* b, Size size) { return HWY_DYNAMIC_DISPATCH(leastSum)(a, b, size); }

void quantize(const double* a, double scale, std::int16_t* out, Size size) {
  HWY_DYNAMIC_DISPATCH(quantize)(a, scale, out, size);
}
void gatherPeriodic(const double* table, double period, const double* multiples, double factor, double* out,
                    Size size) {
  HWY_DYNAMIC_DISPATCH(gatherPeriodic)(table, period, multiples, factor, out, size);
}

}  // namespace pdscope::kernels
#endif
