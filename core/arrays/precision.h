#pragma once

#include "core/arrays/array.h"

namespace pdscope {

/// How the numbers of an array were rounded before they were saved.
struct Rounding {
  double error = 0;        ///< a bound on the length of the errors, relative to that of the numbers; 0 for exact data
  std::string cause = {};  ///< such as "single precision" or "6 digits"
};

/// Told from a sample of the numbers themselves, so it survives conversions between formats. Whole numbers, and numbers
/// of fewer than five digits, were counted or typed rather than rounded, and are exact.
Rounding roundingOf(const Array& array);

/// Whether the numbers differ only by the rounding of the arithmetic that made them, or of the file that held them.
bool isConstantButForRounding(const ConstView& values);

}  // namespace pdscope
