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
  void apply(Vector& values) const;
  /// values = Φᵀ·values
  void applyTranspose(Vector& values) const;

 private:
  fftw_plan_s* forward_;
  fftw_plan_s* backward_;
};

}  // namespace pdscope
