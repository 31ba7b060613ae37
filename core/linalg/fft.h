#pragma once

#include <mutex>

#include "core/base/types.h"

struct fftw_plan_s;

namespace pdscope {

using ComplexVector = Eigen::VectorXcd;

/// Only FFTW's execute functions are thread-safe: hold this to make or to destroy a plan.
std::mutex& fftwPlannerMutex();

/// The least length from `least` up whose prime factors are 2, 3 and 5.
Index quickLength(Index least);

/// Unnormalised Fourier transforms of an array that runs down its columns. Safe to share between threads.
class Fft {
 public:
  enum class Of {
    Complex,
    Real,  ///< the spectrum has only the first height/2 + 1 rows
  };

  Fft(Of of, Index height, Index width = 1, Index depth = 1);
  ~Fft();
  Fft(const Fft&) = delete;
  Fft& operator=(const Fft&) = delete;

  Index spectrumSize() const { return spectrumSize_; }
  /// The vectors must have their sizes already. Each may spoil its input.
  void forward(ComplexVector& values, ComplexVector& spectrum) const;
  void backward(ComplexVector& spectrum, ComplexVector& values) const;
  void forward(Vector& values, ComplexVector& spectrum) const;
  void backward(ComplexVector& spectrum, Vector& values) const;

 private:
  Index spectrumSize_;
  fftw_plan_s* forward_;
  fftw_plan_s* backward_;
};

}  // namespace pdscope
