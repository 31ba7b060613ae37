#pragma once

#include "core/arrays/array.h"
#include "core/priors/prior.h"

namespace pdscope {

/// A prior that was tried on a signal.
struct PriorCandidate {
  std::string prior;
  PriorShape shape = {};
  double lambda = kNaN;  ///< for the lasso; NaN where none was tried
  bool isNoisy = false;  ///< the lasso suits it better than an exact fit
  double error = kNaN;   ///< the root mean square on samples that were hidden; NaN where a rule chose
};

/// What was chosen from a signal's own data: its prior and, where it is noisy, λ.
struct Tuning {
  /// From the members that arrays() gave; null when the dataset holds none.
  static std::shared_ptr<const Tuning> find(const Dataset& dataset, Progress& progress);
  std::vector<Array> arrays() const;

  /// Null for a prior that was not tried.
  const PriorCandidate* of(std::string_view prior) const {
    const auto found = std::ranges::find(candidates, prior, &PriorCandidate::prior);
    return found != candidates.end() ? &*found : nullptr;
  }

  std::vector<PriorCandidate> candidates;  ///< the chosen one first
  double expectedError = 0;                ///< of the answer, as a root mean square
  bool denoises = false;                   ///< the known samples are to change too
  double plainError = kNaN;                ///< of the plain method, like a candidate's
  double noise = kNaN;  ///< the deviation of a picture's noise, where that was measured and is the first λ
};

}  // namespace pdscope
