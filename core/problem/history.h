#pragma once

#include "core/arrays/array.h"
#include "core/run/measures.h"

namespace pdscope {

/// One row a record, with named columns: epoch, seconds, sigma, the quantities of x, those of s as average_…,
/// svds where they are counted, and passes.
Array historyTable(std::span<const Record> records);
/// The inverse. Throws an InputError when a column is missing. Older files have no passes.
std::vector<Record> recordsOf(const Matrix& table, bool hasPasses = true);
/// Throws an InputError for records out of order or without times, and makes their times ascend.
void requireSoundHistory(std::vector<Record>& records);

}  // namespace pdscope
