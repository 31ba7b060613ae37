#pragma once

#include <filesystem>

#include "core/base/progress.h"
#include "core/problem/problem.h"
#include "core/run/measures.h"

namespace pdscope {

/// The history of a method that ran elsewhere, such as the user's own. A measure that it lacks is NaN, and so are the
/// seconds or the passes. With epochs alone, an epoch is taken to be a pass.
struct Overlay {
  enum class LastLine {
    IfWhole,  ///< a last line without its line break counts if it has every column
    IfEnded,  ///< it never counts, since a number in it may still be growing
  };

  /// From a text table with a header. Throws an InputError that names the columns needed, or the row at fault.
  static Overlay read(const std::filesystem::path& path, Progress& progress, LastLine lastLine = LastLine::IfWhole);

  /// The latest x of the curve in mine.csv is mine.x.npy beside it. Empty where there is no such file, or it does not
  /// fit the problem.
  static Vector latestX(std::filesystem::path curve, const Problem& problem, Progress& progress);

  std::vector<Record> records = {};
  bool hasEpochs = false;  ///< otherwise the epoch of a record is the number of its row
};

}  // namespace pdscope
