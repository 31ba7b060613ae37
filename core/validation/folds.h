#pragma once

#include "core/problem/problem.h"

namespace pdscope {

/// A problem with some of its data hidden, and how well an x predicts that.
struct Fold {
  Problem problem;
  /// The mean square error on the hidden data.
  std::function<double(const Vector& x)> errorOf;
  Index pieces = 1;  ///< how many separate runs or patches are hidden
};

/// Folds of a signal with gaps, in which known samples are hidden in runs or patches like the real gaps, and at
/// an end of a series where a real gap lies there. A signal of over `mostSamples` in a channel is cut down to excerpts
/// near its gaps. There are none when too little is known.
std::vector<Fold> foldsOfGaps(const Sampling& sampling, Index mostSamples, Progress& progress);
/// One of the whole first channel, for what an excerpt cannot show.
std::vector<Fold> foldOfFirstChannel(const Sampling& sampling, Progress& progress);

class BlurredSignal;
/// For a series, from the middle of its first channel. There are none when the kernel is too long for that.
std::vector<Fold> foldsOfBlur(const BlurredSignal& blurred, Progress& progress);

class FourierSamples;
std::vector<Fold> foldsOfKSpace(const FourierSamples& samples, Progress& progress);

}  // namespace pdscope
