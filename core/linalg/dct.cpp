#include "core/linalg/dct.h"

#include <fftw3.h>

#include <mutex>
#include <numbers>

#include "core/linalg/fft.h"

// Makhoul's way: the even entries, then the odd ones backward, through an FFT, with each frequency turned by a quarter
// step. FFTW's own DCT is not vectorised and takes three to seven times as long, and its real FFT is slow to plan.
namespace pdscope {
namespace {

using Pair = Eigen::Vector2d;  // a complex number that stays in one register

fftw_complex* forFftw(Eigen::Matrix2Xd& values) { return reinterpret_cast<fftw_complex*>(values.data()); }

// The standard product also handles infinities, at several times the cost.
inline Pair times(const Pair& a, const Pair& b) { return a[0] * b + a[1] * Pair(-b[1], b[0]); }

inline Pair conjugate(const Pair& a) { return a.cwiseProduct(Pair(1, -1)); }

}  // namespace

Dct::Dct(Index size) : size_(size), length_(size % 2 == 0 ? size / 2 : size), cosines_(size + 1) {
  for (Index k = 0; k <= size; ++k) cosines_[k] = std::sin(std::numbers::pi * (size - k) / (2.0 * size));
  const auto turn = [&](Index k) {  // exp(−iπk/2n) for k = 0 … 2n
    return k <= size ? Pair(cosines_[k], -cosines_[size - k]) : Pair(-cosines_[2 * size - k], -cosines_[k - size]);
  };
  // An even number of real values goes through the FFT as half as many complex ones, which these also untangle.
  factors_.resize(4, size / 2 + 1);
  for (Index k = 0; k < factors_.cols(); ++k) {
    const Pair odd = length_ < size ? times(times(turn(k), turn(4 * k)), {0, -1}) : turn(k);
    factors_.col(k) << turn(k) + odd, turn(k) - odd;
  }
  // Eigen aligns all matrices alike, as a plan that is used on others needs.
  Eigen::Matrix2Xd in(2, length_);
  Eigen::Matrix2Xd out(2, length_);
  const std::scoped_lock lock(fftwPlannerMutex());
  plan_ = fftw_plan_dft_1d(static_cast<int>(length_), forFftw(in), forFftw(out), FFTW_FORWARD, FFTW_ESTIMATE);
}

Dct::~Dct() {
  const std::scoped_lock lock(fftwPlannerMutex());
  fftw_destroy_plan(plan_);
}

void Dct::apply(View values) const {
  const Index n = size_;
  const Index stride = length_ < n ? 1 : 2;
  Eigen::Matrix2Xd in(2, length_);
  Eigen::Matrix2Xd out(2, length_);
  if (stride == 2) in.setZero();
  for (Index j = 0; 2 * j < n; ++j) in.data()[stride * j] = values[2 * j];
  for (Index j = 0; 2 * j + 1 < n; ++j) in.data()[stride * (n - 1 - j)] = values[2 * j + 1];
  fftw_execute_dft(plan_, forFftw(in), forFftw(out));
  for (Index k = 0; 2 * k <= n; ++k) {
    const Pair turned = times(factors_.col(k).head<2>(), out.col(k < length_ ? k : 0)) +
                        times(factors_.col(k).tail<2>(), conjugate(out.col(k > 0 ? length_ - k : 0)));
    if (k > 0) values[n - k] = -turned[1];
    values[k] = turned[0];
  }
}

// The same steps, transposed and backward. The FFT is its own transpose, so one plan serves both.
void Dct::applyTranspose(View values) const {
  const Index n = size_;
  const Index stride = length_ < n ? 1 : 2;
  Eigen::Matrix2Xd in = Eigen::Matrix2Xd::Zero(2, length_);
  Eigen::Matrix2Xd out(2, length_);
  for (Index k = 0; 2 * k <= n; ++k) {
    const Pair pair(values[k], k > 0 && 2 * k < n ? values[n - k] : 0);
    in.col(k < length_ ? k : 0) += times(factors_.col(k).head<2>(), pair);
    in.col(k > 0 ? length_ - k : 0) += conjugate(times(factors_.col(k).tail<2>(), pair));
  }
  fftw_execute_dft(plan_, forFftw(in), forFftw(out));
  for (Index k = 0; k < length_; ++k) out(1, k) = -out(1, k);
  for (Index j = 0; 2 * j < n; ++j) values[2 * j] = out.data()[stride * j];
  for (Index j = 0; 2 * j + 1 < n; ++j) values[2 * j + 1] = out.data()[stride * (n - 1 - j)];
}

Matrix cosineMatrix(Index size) {
  const auto n = static_cast<double>(size);
  return Matrix::NullaryExpr(size, size, [n](Index k, Index j) {
    return std::sqrt((k == 0 ? 1 : 2) / n) *
           std::cos(std::numbers::pi * static_cast<double>(k * (2 * j + 1)) / (2 * n));
  });
}

}  // namespace pdscope
