#include "core/linalg/ray_kernels.h"

#include <algorithm>
#include <array>
#include <cstdint>

#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SSE4 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/linalg/ray_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace pdscope::kernels::HWY_NAMESPACE {  // NOLINT(modernize-concat-nested-namespaces)

namespace hn = hwy::HWY_NAMESPACE;

// The samples at each index, and those after them. Loading the two together takes half the time of two gathers.
template <class Tag, class Whole>
HWY_INLINE void loadNeighbours(Tag tag, const double* samples, Whole index, hn::Vec<Tag>& left, hn::Vec<Tag>& right) {
#if HWY_TARGET != HWY_SCALAR
  if constexpr (hn::MaxLanes(Tag()) == 4) {
    constexpr hn::Half<Tag> kPair;
    std::array<std::int64_t, 4> at{};
    hn::StoreU(index, hn::RebindToSigned<Tag>(), at.data());
    const auto even = hn::Combine(tag, hn::LoadU(kPair, samples + at[2]), hn::LoadU(kPair, samples + at[0]));
    const auto odd = hn::Combine(tag, hn::LoadU(kPair, samples + at[3]), hn::LoadU(kPair, samples + at[1]));
    left = hn::InterleaveLower(tag, even, odd);
    right = hn::InterleaveUpper(tag, even, odd);
    return;
  }
#endif
  left = hn::GatherIndex(tag, samples, index);
  right = hn::GatherIndex(tag, samples + 1, index);
}

void addResampled(const double* samples, const Resampling& points, double* out, std::ptrdiff_t count) {
  constexpr hn::CappedTag<double, 4> kTag;
  constexpr hn::RebindToSigned<decltype(kTag)> kWhole;
  constexpr std::ptrdiff_t kLanes = hn::MaxLanes(kTag);
  const double fall = points.scale * points.sharpness;
  // A whole number plus 2⁵² has that number in its low bits, which spares a slow conversion.
  const auto shift = hn::Set(kTag, 0x1p52);
  const auto start = hn::Set(kTag, points.start);
  const auto step = hn::Set(kTag, points.step);
  const auto falls = hn::Set(kTag, fall);
  const auto ofLeft = hn::Set(kTag, points.scale);
  const auto ofRight = hn::Set(kTag, points.scale - fall);
  auto number = hn::Iota(kTag, 0);
  std::ptrdiff_t i = 0;
  for (; kLanes > 1 && i + kLanes <= count; i += kLanes, number = hn::Add(number, hn::Set(kTag, kLanes))) {
    const auto place = hn::MulAdd(number, step, start);
    const auto whole = hn::Floor(place);
    const auto drop = hn::Mul(falls, hn::Sub(place, whole));
    const auto index = hn::Sub(hn::BitCast(kWhole, hn::Add(whole, shift)), hn::BitCast(kWhole, shift));
    auto left = hn::Zero(kTag);
    auto right = left;
    loadNeighbours(kTag, samples, index, left, right);
    auto sum = hn::LoadU(kTag, out + i);
    sum = hn::MulAdd(hn::Max(hn::Sub(ofLeft, drop), hn::Zero(kTag)), left, sum);
    sum = hn::MulAdd(hn::Max(hn::Add(ofRight, drop), hn::Zero(kTag)), right, sum);
    hn::StoreU(sum, kTag, out + i);
  }
  for (; i < count; ++i) {
    const double place = points.start + static_cast<double>(i) * points.step;
    const auto index = static_cast<std::int64_t>(place);
    const double drop = fall * (place - static_cast<double>(index));
    out[i] += std::max(points.scale - drop, 0.0) * samples[index] +
              std::max(points.scale - fall + drop, 0.0) * samples[index + 1];
  }
}

}  // namespace pdscope::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pdscope::kernels {

HWY_EXPORT(addResampled);

void addResampled(const double* samples, const Resampling& points, double* out, std::ptrdiff_t count) {
  HWY_DYNAMIC_DISPATCH(addResampled)(samples, points, out, count);
}

}  // namespace pdscope::kernels
#endif
