#pragma once

#include "core/base/types.h"

namespace pdscope {

/// One level of an orthonormal wavelet transform, with the ends of the line joined.
class Wavelet {
 public:
  static const Wavelet& haar();
  /// With four vanishing moments, and so eight taps.
  static const Wavelet& daubechies4();

  /// Leaves the smooth half, rounded up, before the details. An odd line's last value joins the smooth half as it is.
  void split(View line) const;
  void merge(View line) const;

 private:
  explicit Wavelet(Vector smoothing);

  Vector smoothing_;
  Vector differencing_;
};

}  // namespace pdscope
