#pragma once

#include "core/measurements/measurement_kind.h"
#include "core/problem/problem.h"

namespace pdscope {

/// Ready for Problem::of. Unless the source names a basis, this chooses the signal's prior, with its shape and its λ,
/// which is slow. With gaps, and for any series, it is the one that best predicts known data that is hidden from it.
/// For the blur or the k-space of an image, the noise decides λ by a rule.
ProblemArrays problemOfSignal(const SignalSource& source, std::shared_ptr<const Measurement> measurement,
                              std::vector<std::string> notes, double secondsToChoose, Progress& progress);

}  // namespace pdscope
