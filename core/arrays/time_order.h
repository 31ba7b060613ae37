#pragma once

#include "core/arrays/signal.h"

/// Tables whose rows are not in the order of their times.
namespace pdscope {

/// For each place in time, the row that belongs there. It is empty unless the series has dates, or a first column that
/// is headed as a time, which all differ and do not run one way.
Indices rowsInTimeOrder(const Signal& series);

/// Row i of the result is row `rows[i]` of the series, with its text.
Signal withRowsInOrder(Signal series, const Indices& rows);

/// Undoes the sorting that Signal::fileRows records.
Signal inFileOrder(Signal series);

}  // namespace pdscope
