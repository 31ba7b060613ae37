#pragma once

#include <optional>
#include <span>
#include <string>

#include "core/base/types.h"

/// Dates and times of day as text, and the regular grid that they may lie on.
namespace pdscope {

/// With the year first or last, perhaps with an English month's name or a time of day; or a time of day or a duration
/// alone.
bool isDate(std::string_view text);

/// The time of each text, in days, where all are dates that run one way; negated where they fall. Between day first
/// and month first, the evener steps decide.
std::optional<Vector> timesOfDates(std::span<const std::string> texts);

/// Likewise for dates in any order, which must all differ and have a day.
std::optional<Vector> timesOfUnsortedDates(std::span<const std::string> texts);

/// Such as "time", "t" or "Year".
bool isHeadingOfTimes(std::string_view heading);

/// The longest step between rising times, over the shortest.
double unevennessOf(const Vector& times);

/// The place of each of the rising times on a grid of equal steps, where they fill most of one.
std::optional<Indices> placesOnGrid(const Vector& times);

struct DateGrid {
  Indices places;                  ///< of the given dates
  std::vector<std::string> texts;  ///< at every place, the absent ones spelled as their neighbours are
};

/// Likewise, in steps of time or of months. Nothing for working days, whose weekends are not missing.
std::optional<DateGrid> gridOfDates(std::span<const std::string> texts);

}  // namespace pdscope
