#pragma once

#include "core/signals/blur_kernel.h"
#include "core/signals/noise.h"
#include "core/signals/sampling.h"

namespace pdscope {

/// A signal convolved with a kernel, perhaps with gaps. x reaches beyond it on every side, as far as the kernel does.
class BlurredSignal final : public Sampling {
 public:
  static constexpr const char* kKernelMember = "sample_kernel";

  /// Throws an InputError for a kernel that does not suit the signal.
  BlurredSignal(Signal blurred, std::optional<Signal> original, BlurKernel kernel);
  static std::shared_ptr<BlurredSignal> stored(const Dataset& dataset, Signal blurred, std::optional<Signal> original,
                                               Progress& progress);

  std::vector<Array> arrays() const override;
  std::string description() const override;
  bool isDirect() const override { return false; }
  Domain domain() const override;
  std::shared_ptr<const LinearSystem> system(Progress& progress) const override;
  std::shared_ptr<const Vector> estimate(const LinearSystem& system, Progress& progress) const override;
  const char* plainMethod() const override { return "Wiener"; }
  const char* plainMethodInWords() const override { return "a Wiener filter"; }
  double noiseOfData() const override { return noise(); }
  const char* causesOfMisfit() const override {
    return "The kernel may be wider than the real blur, or the noise stronger than it looks. Try a smaller kernel, or "
           "a "
           "larger --lambda.";
  }
  Vector unknownsOf(const Signal& signal) const override;
  Vector samplesOf(Vector x) const override;

  const BlurKernel& kernel() const { return kernel_; }
  /// The deviation of the noise.
  double noise() const { return noise_.deviation; }
  const std::string& noteOnNoise() const { return noise_.note; }
  /// The mean size of a difference between neighbours.
  double contrast() const { return contrast_; }

 private:
  /// 0 for a kernel that all but cancels a constant.
  double gain() const override;
  /// The part of a channel of x that lies under the blurred signal.
  Eigen::Block<Matrix::MapType> seenPart(Vector& x, Index channel) const;

  BlurKernel kernel_;
  NoiseLevel noise_;
  double contrast_ = 0;
};

/// Blurs a complete signal, as an experiment, and cuts both it and its original to where the kernel lay wholly inside.
void blurAndCrop(Signal& signal, std::optional<Signal>& original, const BlurKernel& kernel);

}  // namespace pdscope
