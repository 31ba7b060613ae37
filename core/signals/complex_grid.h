#pragma once

#include "core/linalg/fft.h"

/// Complex arrays with any number of axes, of which the first runs fastest.
namespace pdscope {

/// The distance between neighbours along each axis.
Indices gridStrides(const Indices& sides);

/// The array of these sides whose neighbours lie so far apart in `values`. A stride of 0 repeats.
ComplexVector gathered(const ComplexVector& values, const Indices& sides, const Indices& strides);

/// A column for each place along that axis, with all the entries that lie there.
Eigen::MatrixXcd planesAlong(const ComplexVector& values, const Indices& sides, Index axis);

}  // namespace pdscope
