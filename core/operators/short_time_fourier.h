#pragma once

#include "core/linalg/basis.h"
#include "core/linalg/fft.h"
#include "core/operators/windowed_operator.h"

namespace pdscope {

/// The Fourier transforms of a series in Hann windows that overlap by three quarters, with the series mirrored at its
/// ends. Each frequency has two rows, for its real and its imaginary part. Away from the ends, WᵀW = I.
class ShortTimeFourier final : public WindowedOperator {
 public:
  /// The window is a multiple of four.
  ShortTimeFourier(Extent extent, Index window);

  Index rows() const override { return extent_.channels * frames_ * 2 * bins(); }
  Index cols() const override { return extent_.size(); }
  std::optional<double> knownSquaredNorm(Columns /*block*/, Progress& /*progress*/) const override {
    return squaredNorm_;
  }

  Index bins() const { return window_ / 2 + 1; }
  Index frames() const { return frames_; }
  /// Multiplies each coefficient c of one channel by |c|²/(|c|² + t²), with a t for each bin, and transforms back.
  /// White noise of deviation 1 has coefficients of about 1 here.
  void addShrunk(const Vector& series, const Vector& thresholds, Vector& sum) const;
  /// Of one frame of a channel, on that scale.
  Vector magnitudes(const ConstView& series, Index frame) const;

 private:
  void transform(Columns block, const ConstView& t, const TakeWindow& take) const override;
  void addAdjoint(Columns block, const ConstView& y, double scale, View out) const override;
  template <class Visit>
  void forFrames(Columns block, Visit visit) const;
  template <class Visit>
  void forSamples(Index frame, Columns within, Visit visit) const;
  Index startOf(Index frame) const { return (frame - 3) * (window_ / 4); }

  Extent extent_;
  Index window_;
  Index frames_;
  Vector taper_;  ///< with a sum of squares of 1
  Vector rowScales_;
  double squaredNorm_ = 1;
  Fft fft_;
};

}  // namespace pdscope
