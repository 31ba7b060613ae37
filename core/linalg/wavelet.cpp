#include "core/linalg/wavelet.h"

#include <numbers>

namespace pdscope {

Wavelet::Wavelet(Vector smoothing) : smoothing_(std::move(smoothing)), differencing_(smoothing_.reverse()) {
  for (Index tap = 1; tap < differencing_.size(); tap += 2) differencing_[tap] = -differencing_[tap];
}

const Wavelet& Wavelet::haar() {
  static const Wavelet wavelet(Vector::Constant(2, 1 / std::numbers::sqrt2));
  return wavelet;
}

const Wavelet& Wavelet::daubechies4() {
  static const Wavelet wavelet(
      Vector{{0.2303778133088965, 0.7148465705529157, 0.6308807679298589, -0.027983769416859854, -0.18703481171909309,
              0.030841381835560764, 0.0328830116668852, -0.010597401785069032}});
  return wavelet;
}

// The even and the odd values are taken apart, so that each tap is one pass over neighbouring numbers.
void Wavelet::split(View line) const {
  const Index half = line.size() / 2;
  const Index pairs = smoothing_.size() / 2;
  Eigen::MatrixX2d phases(half + pairs, 2);
  phases.topRows(half) = line.head(2 * half).reshaped(2, half).transpose();
  for (Index i = half; i < phases.rows(); ++i) phases.row(i) = phases.row(i - half);
  if (line.size() % 2 == 1) line[half] = line[2 * half];
  line.head(half).setZero();
  line.tail(half).setZero();
  for (Index tap = 0; tap < smoothing_.size(); ++tap) {
    line.head(half) += smoothing_[tap] * phases.col(tap % 2).segment(tap / 2, half);
    line.tail(half) += differencing_[tap] * phases.col(tap % 2).segment(tap / 2, half);
  }
}

void Wavelet::merge(View line) const {
  const Index half = line.size() / 2;
  const Index pairs = smoothing_.size() / 2;
  Eigen::MatrixX2d phases = Eigen::MatrixX2d::Zero(half + pairs, 2);
  for (Index tap = 0; tap < smoothing_.size(); ++tap) {
    phases.col(tap % 2).segment(tap / 2, half) +=
        smoothing_[tap] * line.head(half) + differencing_[tap] * line.tail(half);
  }
  for (Index i = phases.rows() - 1; i >= half; --i) phases.row(i - half) += phases.row(i);
  if (line.size() % 2 == 1) line[2 * half] = line[half];
  line.head(2 * half).reshaped(2, half) = phases.topRows(half).transpose();
}

}  // namespace pdscope
