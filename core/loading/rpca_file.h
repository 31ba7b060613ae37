#pragma once

#include "core/loading/problem_file.h"

namespace pdscope {

/// The array to split: M, or else the only one with more than one row and column. Null when there is no such array.
const Array* matrixToSplit(const Dataset& dataset);

/// The frames that the file states or suggests for this array; nothing for a plain matrix. Guesses go to `notes`.
std::optional<Frames> framesOf(const Array& m, const Dataset& dataset, const ProblemSource& source,
                               std::vector<std::string>& notes);

/// Robust PCA of `m`, which lies in `dataset`.
ProblemArrays rpcaProblemOf(const Array& m, const Dataset& dataset, const ProblemSource& source,
                            std::optional<Array> truth, Progress& progress);

}  // namespace pdscope
