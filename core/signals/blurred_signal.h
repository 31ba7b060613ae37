#pragma once

#include "core/signals/sampling.h"

namespace pdscope {

/// A signal convolved with a kernel, perhaps with gaps. x reaches beyond it on every side, as far as the kernel does.
class BlurredSignal final : public Sampling {
 public:
  static constexpr const char* kKernelMember = "sample_kernel";

  /// Throws an InputError for a kernel that does not suit the signal.
  BlurredSignal(Signal blurred, std::optional<Signal> original, Matrix kernel);

  std::vector<Array> arrays() const override;
  std::string description() const override;
  bool isDirect() const override { return false; }
  Domain domain() const override;
  std::shared_ptr<const LinearSystem> system(Progress& progress) const override;
  std::shared_ptr<const Vector> estimate(const LinearSystem& system, Progress& progress) const override;
  const char* plainMethod() const override { return "Wiener"; }
  Vector unknownsOf(const Signal& signal) const override;
  Vector samplesOf(Vector x) const override;

  const Matrix& kernel() const { return kernel_; }
  /// The deviation of the noise, and the mean size of a difference between neighbours.
  double noise() const { return noise_; }
  double contrast() const { return contrast_; }

 private:
  /// The part of a channel of x that lies under the blurred signal.
  Eigen::Block<Matrix::MapType> seenPart(Vector& x, Index channel) const;

  Matrix kernel_;
  double noise_ = 0;
  double contrast_ = 0;
};

enum class BlurShape { Gaussian, Disc, Motion };

template <>
inline constexpr auto kNames<BlurShape> = std::to_array<Named<BlurShape>>({{BlurShape::Gaussian, "gaussian",
                                                                            "Gaussian"},
                                                                           {BlurShape::Disc, "disc", "Disc"},
                                                                           {BlurShape::Motion, "motion", "Motion"}});

/// With a sum of 1. The size is the Gaussian's full width at half its height, the disc's diameter, or the length of the
/// motion, whose angle is in degrees, anticlockwise from the right. For a series the last two are a moving average.
Matrix blurKernel(BlurShape shape, double size, double angle, bool isImage);

/// Blurs a complete signal, as an experiment, and cuts both it and its original to where the kernel lay wholly inside.
void blurAndCrop(Signal& signal, std::optional<Signal>& original, const Matrix& kernel);

}  // namespace pdscope
