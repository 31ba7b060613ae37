#include "core/signals/interpolation.h"

#include "core/base/parallel.h"
#include "core/linalg/conjugate_gradients.h"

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

// The Laplacian of a picture or a volume, at its gaps and their neighbours only.
class LaplacianNearGaps {
 public:
  LaplacianNearGaps(const Indices& gaps, Extent extent) : extent_(extent) {
    std::vector<char> isNear(extent.size());
    // A mark that wraps around an edge only costs a little work.
    for (const Index gap : gaps) {
      isNear[gap] = 1;
      for (const Index stride : {Index{1}, extent.height, extent.area()}) {
        if (gap >= stride) isNear[gap - stride] = 1;
        if (gap + stride < extent.size()) isNear[gap + stride] = 1;
      }
    }
    for (Index top = 0; top < extent.size(); top += extent.height) addRuns(top, &isNear[top]);
  }

  /// Leaves the other entries of `out` as they are.
  void apply(const double* x, double* out) const {
    for (const auto& [first, count, to] : runs_) {
      for (Index at = first; at < first + count; ++at) {
        const double twice = 2 * x[at];
        out[at] = (twice - x[at + to[0]] - x[at + to[1]]) + (twice - x[at + to[2]] - x[at + to[3]]) +
                  (twice - x[at + to[4]] - x[at + to[5]]);
      }
    }
  }

 private:
  // Samples down a column. A neighbour that an edge cuts off is the sample itself, which adds nothing.
  struct Run {
    Index first;
    Index count;
    std::array<Index, 6> toNeighbours;
  };

  void addRuns(Index top, const char* isNear) {
    constexpr Index kWorthSkipping = 8;
    const Index height = extent_.height;
    const Index area = extent_.area();
    std::array<Index, 6> to{0,
                            0,
                            top % area > 0 ? -height : 0,
                            (top + height) % area > 0 ? height : 0,
                            top >= area ? -area : 0,
                            top + area < extent_.size() ? area : 0};
    for (Index i = 0; i < height; ++i) {
      if (isNear[i] == 0) continue;
      to[0] = i > 0 ? -1 : 0;
      to[1] = i + 1 < height ? 1 : 0;
      Run* last = runs_.empty() ? nullptr : &runs_.back();
      if (last != nullptr && last->first >= top && top + i - last->first - last->count < kWorthSkipping &&
          last->toNeighbours == to) {
        last->count = top + i + 1 - last->first;
      } else {
        runs_.push_back({top + i, 1, to});
      }
    }
  }

  Extent extent_;
  std::vector<Run> runs_;
};

// The mean of the known samples in each block of 2×2×2, or NaN.
Vector halved(const ConstView& samples, Extent extent, Extent half) {
  Vector sums = Vector::Zero(half.size());
  Eigen::VectorXf counts = Eigen::VectorXf::Zero(half.size());
  for (Index k = 0, at = 0; k < extent.channels; ++k) {
    for (Index j = 0; j < extent.width; ++j) {
      for (Index i = 0, top = k / 2 * half.area() + j / 2 * half.height; i < extent.height; ++i, ++at) {
        if (std::isnan(samples[at])) continue;
        sums[top + i / 2] += samples[at];
        ++counts[top + i / 2];
      }
    }
  }
  sums.array() /= counts.array().cast<double>();
  return sums;
}

// Cascadic multigrid: the answer at half the size starts a few steps of conjugate gradients.
void fillBiharmonically(View samples, Extent extent) {
  Indices gaps;
  for (Index at = 0; at < samples.size(); ++at) {
    if (std::isnan(samples[at])) gaps.push_back(at);
  }
  if (gaps.empty()) return;
  if (samples.size() == 1) return samples.fill(0);
  const Extent half{(extent.height + 1) / 2, (extent.width + 1) / 2, (extent.channels + 1) / 2, extent.isVolume};
  Vector coarse = halved(samples, extent, half);
  fillBiharmonically(coarse, half);
  for (const Index at : gaps) {
    const Index column = at / extent.height;
    samples[at] = coarse[column / extent.width / 2 * half.area() + column % extent.width / 2 * half.height +
                         at % extent.height / 2];
  }

  const LaplacianNearGaps laplacian(gaps, extent);
  Vector change = Vector::Zero(samples.size());
  Vector once = change;
  Vector twice(samples.size());
  const auto bendOf = [&](const double* x) {
    laplacian.apply(x, once.data());
    laplacian.apply(once.data(), twice.data());
    return Vector(twice(IndexSpan(gaps)));
  };
  const auto bend = [&](const Vector& inGaps) {
    change(IndexSpan(gaps)) = inGaps;
    return bendOf(change.data());
  };
  Vector bent = bendOf(samples.data());
  samples(IndexSpan(gaps)) -= conjugateGradients(bend, bent, samples.size() > 70'000 ? 25 : 60, 1e-9);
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
