#pragma once

#include <optional>
#include <span>
#include <string>

#include "core/base/types.h"

namespace pdscope {

/// The time of each text, in days, where all are dates that run one way; negated where they fall. A date is year first,
/// or has the year last, and may have a time of day. Between day first and month first, the evener steps decide.
std::optional<Vector> timesOfDates(std::span<const std::string> texts);

/// The longest step between rising times, over the shortest.
double unevennessOf(const Vector& times);

}  // namespace pdscope
