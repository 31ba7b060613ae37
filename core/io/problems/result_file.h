#pragma once

#include <span>

#include "core/io/files.h"
#include "core/problem/problem.h"
#include "core/solver/report.h"

namespace pdscope {

/// Results and histories as named arrays in files.

/// An archive gets x, y, s (where there is one) and, for a smooth signal, `signal`. A .npy file gets x alone; a table
/// gets x, and `signal` beside it; or, where A's columns have names, one row under those names.
/// A problem with a formulation gets its answer.
void writeResult(const std::filesystem::path& path, const Problem& problem, const Result& result, Progress& progress,
                 const ModelOptions& options = {});

/// One row a record, with named columns: epoch, seconds, sigma, the quantities of x, those of s as average_…, and
/// svds where they are counted.
Array historyTable(std::span<const Record> records);
/// The inverse. Throws an InputError when a column is missing.
std::vector<Record> recordsOf(const Matrix& table);
/// Throws an InputError for records out of order or without times, and makes their times ascend.
void requireSoundHistory(std::vector<Record>& records);

}  // namespace pdscope
