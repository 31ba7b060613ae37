#include "core/linalg/fft.h"

#include <fftw3.h>

#include <pthread.h>

namespace pdscope {
namespace {

fftw_complex* numbersOf(ComplexVector& values) { return reinterpret_cast<fftw_complex*>(values.data()); }

}  // namespace

std::mutex& fftwPlannerMutex() {
  static std::mutex mutex;
  // A fork waits for the plan in hand, or the new process would find the planner locked for good.
  [[maybe_unused]] static const int registered =
      pthread_atfork([] { mutex.lock(); }, [] { mutex.unlock(); }, [] { mutex.unlock(); });
  return mutex;
}

Index quickLength(Index least) {
  for (Index length = std::max<Index>(least, 1);; ++length) {
    Index rest = length;
    for (const Index prime : {2, 3, 5}) {
      while (rest % prime == 0) rest /= prime;
    }
    if (rest == 1) return length;
  }
}

Fft::Fft(Of of, Index height, Index width, Index depth)
    : spectrumSize_((of == Of::Real ? height / 2 + 1 : height) * width * depth) {
  // Eigen aligns all vectors alike, as a plan that is used on others needs.
  ComplexVector values(height * width * depth);
  ComplexVector spectrum(spectrumSize_);
  auto* reals = reinterpret_cast<double*>(values.data());
  const auto slices = static_cast<int>(depth);
  const auto rows = static_cast<int>(width);
  const auto cols = static_cast<int>(height);
  constexpr unsigned kFlags = FFTW_ESTIMATE | FFTW_DESTROY_INPUT;
  const std::scoped_lock lock(fftwPlannerMutex());
  forward_ = of == Of::Real
                 ? fftw_plan_dft_r2c_3d(slices, rows, cols, reals, numbersOf(spectrum), kFlags)
                 : fftw_plan_dft_3d(slices, rows, cols, numbersOf(values), numbersOf(spectrum), FFTW_FORWARD, kFlags);
  backward_ = of == Of::Real
                  ? fftw_plan_dft_c2r_3d(slices, rows, cols, numbersOf(spectrum), reals, kFlags)
                  : fftw_plan_dft_3d(slices, rows, cols, numbersOf(spectrum), numbersOf(values), FFTW_BACKWARD, kFlags);
}

Fft::~Fft() {
  const std::scoped_lock lock(fftwPlannerMutex());
  fftw_destroy_plan(forward_);
  fftw_destroy_plan(backward_);
}

void Fft::forward(ComplexVector& values, ComplexVector& spectrum) const {
  fftw_execute_dft(forward_, numbersOf(values), numbersOf(spectrum));
}
void Fft::backward(ComplexVector& spectrum, ComplexVector& values) const {
  fftw_execute_dft(backward_, numbersOf(spectrum), numbersOf(values));
}
void Fft::forward(Vector& values, ComplexVector& spectrum) const {
  fftw_execute_dft_r2c(forward_, values.data(), numbersOf(spectrum));
}
void Fft::backward(ComplexVector& spectrum, Vector& values) const {
  fftw_execute_dft_c2r(backward_, numbersOf(spectrum), values.data());
}

}  // namespace pdscope
