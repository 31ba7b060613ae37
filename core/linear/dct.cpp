#include "core/linear/dct.h"

#include <fftw3.h>

#include <mutex>
#include <numbers>

// Makhoul's way: the even entries, then the odd ones backward, through an FFT, with each frequency turned by a quarter
// step. FFTW's own DCT is not vectorised and takes three to seven times as long, and its real FFT is slow to plan.
namespace pdscope {
namespace {

using Complex = std::complex<double>;

// Only FFTW's execute functions are thread-safe.
std::mutex plannerMutex;

fftw_complex* forFftw(Eigen::VectorXcd& values) { return reinterpret_cast<fftw_complex*>(values.data()); }

// The standard product also handles infinities, at several times the cost.
Complex times(Complex a, Complex b) {
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

Index shuffledPlace(Index j, Index size) { return j % 2 == 0 ? j / 2 : size - 1 - j / 2; }

}  // namespace

Dct::Dct(Index size) : size_(size), length_(size % 2 == 0 ? size / 2 : size), cosines_(size + 1) {
  for (Index k = 0; k <= size; ++k) cosines_[k] = std::sin(std::numbers::pi * (size - k) / (2.0 * size));
  // Eigen aligns all vectors alike, as a plan that is used on others needs.
  Eigen::VectorXcd in(length_);
  Eigen::VectorXcd out(length_);
  const std::scoped_lock lock(plannerMutex);
  plan_ = fftw_plan_dft_1d(static_cast<int>(length_), forFftw(in), forFftw(out), FFTW_FORWARD, FFTW_ESTIMATE);
}

Dct::~Dct() {
  const std::scoped_lock lock(plannerMutex);
  fftw_destroy_plan(plan_);
}

inline Complex Dct::turn(Index k) const {
  if (k <= size_) return {cosines_[k], -cosines_[size_ - k]};
  return {-cosines_[2 * size_ - k], -cosines_[k - size_]};
}

// An even number of real values goes through the FFT as half as many complex ones, and is untangled afterwards.
void Dct::apply(View values) const {
  const bool packed = length_ < size_;
  Eigen::VectorXcd in = packed ? Eigen::VectorXcd(length_) : Eigen::VectorXcd::Zero(length_);
  Eigen::VectorXcd out(length_);
  auto* numbers = reinterpret_cast<double*>(in.data());
  for (Index j = 0; j < size_; ++j) numbers[(packed ? 1 : 2) * shuffledPlace(j, size_)] = values[j];
  fftw_execute_dft(plan_, forFftw(in), forFftw(out));
  values[0] = 2 * (out[0].real() + (packed ? out[0].imag() : 0));
  for (Index k = 1; 2 * k <= size_; ++k) {
    const Complex here = out[k < length_ ? k : 0];
    const Complex mirror = std::conj(out[length_ - k]);
    const Complex odd = times(turn(4 * k), here - mirror);
    const Complex twice = packed ? here + mirror + Complex(odd.imag(), -odd.real()) : 2.0 * here;
    const Complex turned = times(turn(k), twice);
    values[size_ - k] = -turned.imag();
    values[k] = turned.real();
  }
}

// The inverse FFT is the conjugate of the forward one on conjugates, so one plan serves both.
void Dct::applyTranspose(View values) const {
  const bool packed = length_ < size_;
  const auto spectrum = [&](Index k) {
    return k == 0 ? Complex(2 * values[0]) : times(turn(k), {values[k], values[size_ - k]});
  };
  Eigen::VectorXcd in(length_);
  Eigen::VectorXcd out(length_);
  for (Index k = 0; k < length_ && !packed; ++k) in[k] = spectrum(k);
  for (Index k = 0; 2 * k <= length_ && packed; ++k) {
    const Complex here = spectrum(k);
    const Complex mirror = std::conj(spectrum(length_ - k));
    const Complex odd = times(times(turn(4 * k), here - mirror), {0, -1});
    if (k > 0) in[length_ - k] = std::conj(here + mirror - odd);
    in[k] = here + mirror + odd;
  }
  fftw_execute_dft(plan_, forFftw(in), forFftw(out));
  const auto* numbers = reinterpret_cast<const double*>(out.data());
  for (Index j = 0; j < size_; ++j) {
    const Index place = shuffledPlace(j, size_);
    values[j] = packed ? (place % 2 == 0 ? numbers[place] : -numbers[place]) : numbers[2 * place];
  }
}

}  // namespace pdscope
