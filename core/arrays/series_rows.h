#pragma once

#include <optional>

#include "core/arrays/signal.h"

/// When the rows of a series were measured, and which rows its table leaves out.
namespace pdscope {

/// The rising times of the samples, from the first column or from dates, where their steps are uneven.
std::optional<Vector> unevenTimesOf(const Signal& series);

/// Puts in a row of gaps for each time that is absent from a regular grid. Where there are no times, a blank row is
/// such a gap. `blankRows` is as in Array.
void restoreAbsentRows(Signal& signal, const Indices& blankRows, std::vector<std::string>& notes);

}  // namespace pdscope
