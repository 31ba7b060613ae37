#pragma once

#include "core/base/types.h"

struct fftw_plan_s;

namespace pdscope {

/// The paper's transform Φ, the unnormalised DCT-II: Φₖⱼ = 2 cos(πk(2j+1)/2n). Safe to share between threads.
class Dct {
 public:
  explicit Dct(Index size);
  ~Dct();
  Dct(const Dct&) = delete;
  Dct& operator=(const Dct&) = delete;

  /// values = Φ·values
  void apply(View values) const;
  /// values = Φᵀ·values
  void applyTranspose(View values) const;

  /// cos(πk/2n) for k = 0 … n
  const Vector& cosines() const { return cosines_; }

 private:
  Index size_;
  Index length_;  ///< of the FFT
  Vector cosines_;
  Eigen::Matrix4Xd factors_;  ///< for each frequency, the complex weights of the FFT there and at its mirror image
  fftw_plan_s* plan_;
};

/// The orthonormal DCT-II as a matrix, with a row for each frequency.
Matrix cosineMatrix(Index size);

}  // namespace pdscope
