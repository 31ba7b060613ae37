#include "core/linear/dct.h"

#include <fftw3.h>

#include <mutex>

namespace pdscope {
namespace {

// Only FFTW's execute functions are thread-safe.
std::mutex plannerMutex;

}  // namespace

Dct::Dct(Index size) {
  Vector example(size);
  const std::scoped_lock lock(plannerMutex);
  const auto plan = [&](fftw_r2r_kind kind) {
    return fftw_plan_r2r_1d(static_cast<int>(size), example.data(), example.data(), kind, FFTW_ESTIMATE);
  };
  forward_ = plan(FFTW_REDFT10);
  backward_ = plan(FFTW_REDFT01);
}

Dct::~Dct() {
  const std::scoped_lock lock(plannerMutex);
  fftw_destroy_plan(forward_);
  fftw_destroy_plan(backward_);
}

void Dct::apply(Vector& values) const { fftw_execute_r2r(forward_, values.data(), values.data()); }

void Dct::applyTranspose(Vector& values) const {
  values[0] *= 2;  // REDFT01 weighs entry 0 by 1, and Φᵀ by 2
  fftw_execute_r2r(backward_, values.data(), values.data());
}

}  // namespace pdscope
