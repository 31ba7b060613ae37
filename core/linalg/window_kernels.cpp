#include "core/linalg/window_kernels.h"

#include <algorithm>

// The sums are kept in arrays of vectors, which instruction sets with sizeless vectors do not allow.
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/linalg/window_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace pdscope::kernels::HWY_NAMESPACE {  // NOLINT(modernize-concat-nested-namespaces)

namespace hn = hwy::HWY_NAMESPACE;
using Stride = std::ptrdiff_t;

#define PDSCOPE_UNROLLED _Pragma("GCC unroll 8")

// out = left·right, or out += that, for square matrices by rows. Eight sums at a time hide the latency.
template <int kSide, bool kAdds>
HWY_INLINE void multiply(const float* left, const float* right, Stride rightStride, float* out, Stride outStride) {
  constexpr hn::CappedTag<float, kSide> tag;
  constexpr int kLanes = hn::MaxLanes(tag);
  constexpr int kPacks = std::min(kSide / kLanes, 2);
  constexpr int kRows = std::min(8 / kPacks, kSide);
  for (int row = 0; row < kSide; row += kRows) {
    for (int column = 0; column < kSide; column += kPacks * kLanes) {
      float* corner = out + row * outStride + column;
      hn::Vec<decltype(tag)> sums[kRows][kPacks];
      PDSCOPE_UNROLLED for (int r = 0; r < kRows; ++r) {
        PDSCOPE_UNROLLED for (int p = 0; p < kPacks; ++p) sums[r][p] =
            kAdds ? hn::LoadU(tag, corner + r * outStride + p * kLanes) : hn::Zero(tag);
      }
      for (int k = 0; k < kSide; ++k) {
        PDSCOPE_UNROLLED for (int r = 0; r < kRows; ++r) {
          const auto factor = hn::Set(tag, left[(row + r) * kSide + k]);
          PDSCOPE_UNROLLED for (int p = 0; p < kPacks; ++p) sums[r][p] =
              hn::MulAdd(factor, hn::LoadU(tag, right + k * rightStride + column + p * kLanes), sums[r][p]);
        }
      }
      PDSCOPE_UNROLLED for (int r = 0; r < kRows; ++r) {
        PDSCOPE_UNROLLED for (int p = 0; p < kPacks; ++p)
            hn::StoreU(sums[r][p], tag, corner + r * outStride + p * kLanes);
      }
    }
  }
}

template <int kDepth>
void shrinkCoefficients(const Window& window, float* coefficients) {
  constexpr hn::CappedTag<float, 16> tag;
  const int area = window.side * window.side;
  for (int at = 0; at < area; at += hn::MaxLanes(tag)) {
    hn::Vec<decltype(tag)> mixed[kDepth];
    auto total = hn::Zero(tag);
    PDSCOPE_UNROLLED for (int d = 0; d < kDepth; ++d) {
      mixed[d] = hn::Zero(tag);
      PDSCOPE_UNROLLED for (int k = 0; k < kDepth; ++k) mixed[d] = hn::MulAdd(
          hn::Set(tag, window.mixing[d * kDepth + k]), hn::Load(tag, coefficients + k * area + at), mixed[d]);
      total = hn::MulAdd(mixed[d], mixed[d], total);
    }
    // The tiny term keeps 0/0 and subnormal numbers away.
    const auto shared = hn::MulAdd(hn::Set(tag, window.sharing), total, hn::Set(tag, 1e-20F));
    PDSCOPE_UNROLLED for (int d = 0; d < kDepth; ++d) {
      const auto energy = hn::MulAdd(hn::Mul(hn::Set(tag, 1 - window.sharing), mixed[d]), mixed[d], shared);
      mixed[d] = hn::Mul(mixed[d], hn::Div(energy, hn::Add(energy, hn::LoadU(tag, window.thresholds + d * area + at))));
    }
    PDSCOPE_UNROLLED for (int k = 0; k < kDepth; ++k) {
      auto sum = hn::Zero(tag);
      PDSCOPE_UNROLLED for (int d = 0; d < kDepth; ++d) sum =
          hn::MulAdd(hn::Set(tag, window.mixing[d * kDepth + k]), mixed[d], sum);
      hn::Store(sum, tag, coefficients + k * area + at);
    }
  }
}

template <int kSide>
HWY_INLINE void transformPlanes(const Window& window, const float* in, float* coefficients) {
  HWY_ALIGN float half[kSide * kSide];
  for (int plane = 0; plane < window.depth; ++plane) {
    multiply<kSide, false>(window.cosines, in + plane * window.planeStride, window.lineStride, half, kSide);
    multiply<kSide, false>(half, window.transposed, kSide, coefficients + plane * kSide * kSide, kSide);
  }
}

template <int kSide>
HWY_INLINE void addPlanesBack(const Window& window, const float* coefficients, float* out) {
  HWY_ALIGN float half[kSide * kSide];
  for (int plane = 0; plane < window.depth; ++plane) {
    multiply<kSide, false>(window.transposed, coefficients + plane * kSide * kSide, kSide, half, kSide);
    multiply<kSide, true>(half, window.cosines, kSide, out + plane * window.planeStride, window.lineStride);
  }
}

template <int kSide>
void shrinkWindowsOf(const Window& window, const float* in, float* out, Stride count) {
  constexpr int kArea = kSide * kSide;
  HWY_ALIGN float coefficients[Window::kMostDepth * kArea];
  const auto shrink = window.depth == 1   ? shrinkCoefficients<1>
                      : window.depth == 2 ? shrinkCoefficients<2>
                      : window.depth == 3 ? shrinkCoefficients<3>
                      : window.depth == 4 ? shrinkCoefficients<4>
                                          : shrinkCoefficients<8>;
  for (Stride first = 0; first < count * kSide; first += kSide) {
    transformPlanes<kSide>(window, in + first, coefficients);
    shrink(window, coefficients);
    addPlanesBack<kSide>(window, coefficients, out + first);
  }
}

// The transform across the planes, or its inverse, times a factor.
void mixPlanes(const Window& window, bool goesBack, float factor, const float* in, float* out) {
  constexpr hn::CappedTag<float, 16> tag;
  const int area = window.side * window.side;
  for (int d = 0; d < window.depth; ++d) {
    for (int at = 0; at < area; at += hn::MaxLanes(tag)) {
      auto sum = hn::Zero(tag);
      for (int k = 0; k < window.depth; ++k)
        sum = hn::MulAdd(hn::Set(tag, factor * window.mixing[goesBack ? k * window.depth + d : d * window.depth + k]),
                         hn::Load(tag, in + k * area + at), sum);
      hn::Store(sum, tag, out + d * area + at);
    }
  }
}

// Returns the sum of the squared gains.
float applyGains(const Window& window, const float* guide, float* coefficients) {
  constexpr hn::CappedTag<float, 16> tag;
  auto passed = hn::Zero(tag);
  for (int at = 0; at < window.depth * window.side * window.side; at += hn::MaxLanes(tag)) {
    const auto own = hn::Load(tag, coefficients + at);
    const auto judged = guide != nullptr ? hn::Load(tag, guide + at) : own;
    const auto energy = hn::MulAdd(judged, judged, hn::Set(tag, 1e-12F));
    const auto threshold = hn::LoadU(tag, window.thresholds + at);
    const auto gain = guide != nullptr ? hn::Div(energy, hn::Add(energy, threshold))
                                       : hn::IfThenElseZero(hn::Gt(energy, threshold), hn::Set(tag, 1.0F));
    hn::Store(hn::Mul(gain, own), tag, coefficients + at);
    passed = hn::MulAdd(gain, gain, passed);
  }
  return hn::GetLane(hn::SumOfLanes(tag, passed));
}

template <int kSide>
void denoiseWindowsOf(const Window& window, const float* in, const float* guide, float* out, float* weights,
                      Stride count) {
  constexpr hn::CappedTag<float, kSide> tag;
  HWY_ALIGN float planes[Window::kMostDepth * kSide * kSide];
  HWY_ALIGN float own[Window::kMostDepth * kSide * kSide];
  HWY_ALIGN float ofGuide[Window::kMostDepth * kSide * kSide];
  for (Stride first = 0; first < count * kSide; first += kSide) {
    transformPlanes<kSide>(window, in + first, planes);
    mixPlanes(window, false, 1, planes, own);
    if (guide != nullptr) {
      transformPlanes<kSide>(window, guide + first, planes);
      mixPlanes(window, false, 1, planes, ofGuide);
    }
    const float weight = kSide / applyGains(window, guide != nullptr ? ofGuide : nullptr, own);
    mixPlanes(window, true, weight, own, planes);
    addPlanesBack<kSide>(window, planes, out + first);
    for (int line = 0; line < window.depth * kSide; ++line) {
      float* to = weights + first + line / kSide * window.planeStride + line % kSide * window.lineStride;
      for (int i = 0; i < kSide; i += hn::MaxLanes(tag))
        hn::StoreU(hn::Add(hn::LoadU(tag, to + i), hn::Set(tag, weight)), tag, to + i);
    }
  }
}

void denoiseWindows(const Window& window, const float* in, const float* guide, float* out, float* weights,
                    Stride count) {
  (window.side == 4   ? denoiseWindowsOf<4>
   : window.side == 8 ? denoiseWindowsOf<8>
                      : denoiseWindowsOf<16>)(window, in, guide, out, weights, count);
}

void shrinkWindows(const Window& window, const float* in, float* out, Stride count) {
  (window.side == 4    ? shrinkWindowsOf<4>
   : window.side == 8  ? shrinkWindowsOf<8>
   : window.side == 16 ? shrinkWindowsOf<16>
                       : shrinkWindowsOf<32>)(window, in, out, count);
}

}  // namespace pdscope::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pdscope::kernels {

HWY_EXPORT(shrinkWindows);
HWY_EXPORT(denoiseWindows);

void denoiseWindows(const Window& window, const float* in, const float* guide, float* out, float* weights,
                    std::ptrdiff_t count) {
  HWY_DYNAMIC_DISPATCH(denoiseWindows)(window, in, guide, out, weights, count);
}

void shrinkWindows(const Window& window, const float* in, float* out, std::ptrdiff_t count) {
  HWY_DYNAMIC_DISPATCH(shrinkWindows)(window, in, out, count);
}

}  // namespace pdscope::kernels
#endif
