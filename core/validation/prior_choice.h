#pragma once

#include "core/problem/problem.h"

namespace pdscope {

/// What the user has settled already.
struct TuningWishes {
  std::optional<std::string> prior = {};
  bool denoises = false;       ///< the known samples are to change too, so λ is wanted in any case
  double seconds = kInfinity;  ///< the trials end after this long, with the best prior so far
};

/// Chooses a signal's prior, with its shape and its λ. With gaps, and for any series, it is the one that
/// best predicts known data that is hidden from it. For the blur or the k-space of an image, the noise decides λ by a
/// rule.
Tuning tuningFor(const Sampling& sampling, const TuningWishes& wishes, Progress& progress);

/// A sentence on the choice.
std::string noteOn(const Tuning& tuning, const Sampling& sampling);

}  // namespace pdscope
