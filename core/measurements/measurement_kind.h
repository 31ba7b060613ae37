#pragma once

#include "core/measurements/measurement.h"
#include "core/measurements/signal_source.h"

namespace pdscope {

struct StatedOperator {
  std::shared_ptr<const Operator> a;
  Extent extent;  ///< of x
};

/// A small array by which a problem for `solve` states its operator, in place of the matrix A.
struct OperatorMember {
  const char* member = nullptr;  ///< its name in a problem file; --NAME takes it from a file of its own
  const char* help = nullptr;
  /// b is a series or an image of the given extent. Throws an InputError that names the cause.
  StatedOperator (*make)(const Array& stated, Extent ofB, Progress& progress) = nullptr;
};

/// One way in which a signal may have been measured.
struct MeasurementKind {
  const char* name;  ///< in a message
  /// Appends its parameters; null for none.
  void (*declare)(Parameters& all, SignalSource& source);
  bool (*isAskedFor)(const SignalSource& source);
  std::shared_ptr<Measurement> (*read)(const SignalSource& source, SignalReader& reader);

  const char* storedMember;  ///< an array that it saves, and that no kind after it in the registry does
  /// The inverse of Measurement::arrays(), after the samples and the original have been read.
  std::shared_ptr<Measurement> (*stored)(const Dataset& dataset, Signal measured, std::optional<Signal> original,
                                         Progress& progress);
  OperatorMember stated = {};
};

/// Each is defined in a file of its own in this folder, and registered in measurement_kind.cpp.
std::span<const MeasurementKind> measurementKinds();

/// By the kind that the source asks for. Throws an InputError that names the cause.
std::shared_ptr<const Measurement> readMeasurement(SignalSource source, SignalReader& reader);

/// From the members that Measurement::arrays() gave; null when the dataset holds none.
std::shared_ptr<const Measurement> storedMeasurement(const Dataset& dataset, Progress& progress);

/// The one that is among the members; null for none.
const OperatorMember* operatorMemberIn(const Dataset& members);

}  // namespace pdscope
