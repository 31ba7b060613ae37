#pragma once

#include "core/models/models.h"

namespace pdscope {

struct PathPoint {
  double parameter;
  Eigen::SparseVector<double> x;
  Measures measures;
};

/// The answers for `count` values of λ or δ, from the largest down, each begun at the one before. It ends early at a
/// value that cannot be solved, and throws Interrupted when cancelled. The model must offer warm starts.
void followPath(const Problem& problem, const ModelOptions& options, int count, Progress& progress,
                const std::function<void(PathPoint)>& arrived);

}  // namespace pdscope
