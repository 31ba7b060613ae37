#include "core/signals/interpolation.h"

#include "core/base/parallel.h"
#include "core/linalg/conjugate_gradients.h"
#include "core/operators/laplacian.h"

namespace pdscope {
namespace {

void joinByLines(View series, const Vector* times) {
  const auto timeOf = [times](Index i) { return times != nullptr ? (*times)[i] : static_cast<double>(i); };
  Index last = -1;
  for (Index next = 0; next < series.size(); ++next) {
    if (std::isnan(series[next])) continue;
    for (Index i = last + 1; i < next; ++i)
      series[i] =
          last < 0 ? series[next]
                   : std::lerp(series[last], series[next], (timeOf(i) - timeOf(last)) / (timeOf(next) - timeOf(last)));
    last = next;
  }
  series.tail(series.size() - 1 - last).setConstant(last < 0 ? 0 : series[last]);
}

// Cascadic multigrid: the answer at half the size starts a few steps of conjugate gradients.
void fillBiharmonically(View samples, Extent extent) {
  if (!samples.hasNaN()) return;
  if (samples.size() == 1) return samples.fill(0);
  const Extent half{(extent.height + 1) / 2, (extent.width + 1) / 2, (extent.channels + 1) / 2, extent.isVolume};
  const auto forParents = [&](auto visit) {
    for (Index k = 0, at = 0; k < extent.channels; ++k) {
      for (Index j = 0; j < extent.width; ++j) {
        for (Index i = 0; i < extent.height; ++i) visit(at++, k / 2 * half.area() + j / 2 * half.height + i / 2);
      }
    }
  };
  const Vector isMissing = samples.array().isNaN().cast<double>();
  Vector coarse = Vector::Zero(half.size());
  Vector counts = coarse;
  forParents([&](Index at, Index parent) {
    if (isMissing[at] != 0) return;
    coarse[parent] += samples[at];
    ++counts[parent];
  });
  coarse.array() /= counts.array();
  fillBiharmonically(coarse, half);
  forParents([&](Index at, Index parent) {
    if (isMissing[at] != 0) samples[at] = coarse[parent];
  });

  const Laplacian laplacian(extent);
  const auto bend = [&](const ConstView& x) {
    return Vector(isMissing.cwiseProduct(laplacian.product(laplacian.product(x))));
  };
  Vector bent = bend(samples);
  samples -= conjugateGradients(bend, bent, samples.size() > 70'000 ? 25 : 60);
}

}  // namespace

Vector interpolated(Vector samples, Extent extent, const Vector* times) {
  const Extent piece = extent.isVolume ? extent : Extent{extent.height, extent.width};
  parallelFor(extent.size() / piece.size(), 1, [&](Index i, Index) {
    const View part = samples.segment(i * piece.size(), piece.size());
    extent.width > 1 ? fillBiharmonically(part, piece) : joinByLines(part, times);
  });
  return samples;
}

}  // namespace pdscope
