#pragma once

#include "core/measurements/measurement.h"

namespace pdscope {

/// What is known of a run, besides its result.
struct RunUnderReview {
  const Vector* plain = nullptr;  ///< the plain method's x; null where it was not made
  /// The root mean square errors of the run's prior and of the plain method on held-out samples; NaN without a trial.
  double heldOutError = kNaN;
  double plainError = kNaN;
  bool wasCutShort = false;
  bool keepsSamples = true;       ///< only the gaps of x reach the answer
  bool aimsAtNoiseLevel = false;  ///< its λ was chosen so that the residual is about the noise
  bool mayBeAmended = false;      ///< the user asked for a good signal, not for one method's iterate or an optimum
};

struct Verdict {
  std::optional<Vector> better;  ///< an x to report in place of the run's
  std::string advice;            ///< what was found, its likely cause and the remedy; empty where all is well
};

/// Judges a restored signal as its user would. Is its residual at the level of the noise, does it stay in a plausible
/// range, and is it better than the plain method?
Verdict reviewSignal(const Measurement& measurement, const LinearSystem& system, Vector x, const RunUnderReview& run);

}  // namespace pdscope
