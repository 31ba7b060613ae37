#pragma once

#include "core/problem/problem.h"

namespace pdscope {

/// A step of Block or Coordinate can cost a whole transform, and an epoch can then take hours. These tell beforehand.

/// False for a problem that is too small for that, whatever its model. It takes no time.
bool mayHaveSlowEpochs(const Problem& problem);

/// Times a few steps of the method. Returns a sentence with the estimate if one epoch, or the work before the first,
/// would take many seconds where PDA would not. Otherwise it returns an empty text.
std::string warningOfSlowEpochs(const Problem& problem, const Settings& settings, Progress& progress);

}  // namespace pdscope
