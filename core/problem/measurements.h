#pragma once

#include "core/io/array.h"
#include "core/linalg/basis.h"

/// Operators that a problem states by a small array, in place of the matrix A.
namespace pdscope {

struct Measurement {
  std::shared_ptr<const Operator> a;
  Extent extent;  ///< of x
};

struct MeasurementKind {
  const char* member;  ///< the array's name in a problem file; --NAME takes it from a file of its own
  const char* help;
  /// b is a series or an image of the given extent. Throws an InputError that names the cause.
  Measurement (*make)(const Array& stated, Extent ofB, Progress& progress);
};

/// Each is defined in a file of its own in core/operators, and registered in measurements.cpp.
std::span<const MeasurementKind> measurementKinds();

/// The kind whose array is among the members; null for none.
const MeasurementKind* measurementIn(const Dataset& members);

}  // namespace pdscope
