#pragma once

#include "core/io/array.h"
#include "core/priors/prior.h"

namespace pdscope {

/// What was chosen from a signal's own data: its prior and, where it is noisy, λ.
struct Tuning {
  struct Candidate {
    std::string prior;
    PriorShape shape = {};
    double lambda = kNaN;  ///< for the lasso; NaN where none was tried
    bool isNoisy = false;  ///< the lasso suits it better than an exact fit
    double error = kNaN;   ///< the root mean square on samples that were hidden; NaN where a rule chose
  };

  /// From the members that arrays() gave; null when the dataset holds none.
  static std::shared_ptr<const Tuning> find(const Dataset& dataset, Progress& progress);
  std::vector<Array> arrays() const;

  /// Null for a prior that was not tried.
  const Candidate* of(std::string_view prior) const {
    const auto found = std::ranges::find(candidates, prior, &Candidate::prior);
    return found != candidates.end() ? &*found : nullptr;
  }

  std::vector<Candidate> candidates;  ///< the chosen one first
  double expectedError = 0;           ///< of the answer, as a root mean square
  bool denoises = false;              ///< the known samples are to change too
  double plainError = kNaN;           ///< of the plain method, like a candidate's
};

}  // namespace pdscope
