#pragma once

#include "core/models/models.h"
#include "core/studies/study.h"

namespace pdscope {

struct PathPoint {
  double parameter;
  Eigen::SparseVector<double> x;
  Measures measures;
  Index epochs;
};

struct PathOptions {
  SolverOptions solver = {.tolerance = 1e-5, .maxEpochs = 2000};
  std::optional<double> least = {};  ///< of λ or δ; empty for the model's own range
  std::optional<double> most = {};
};

/// The answers for `count` values of λ or δ, evenly spaced in the logarithm from the largest down, each warm-started
/// from the one before. It ends early at a value that cannot be solved, and throws Interrupted when cancelled.
void followPath(const Problem& problem, const ModelOptions& options, int count, Progress& progress,
                const std::function<void(PathPoint)>& arrived, const PathOptions& path = {});

/// The study over λ or δ.
struct RegularizationPath final : StudyOf<RegularizationPath> {
  static constexpr StudyKind kKind{.name = "path", .label = "Path", .followsSettings = true};
  void forget() override { points.clear(); }
  void run(const Problem& problem, Progress& progress, const std::function<void()>& advanced) override;

  std::string activity() const override { return "Following the path"; }
  Index solvesDone() const override { return std::ssize(points); }
  Index solvesPlanned() const override { return count; }
  Array table() const override;
  /// An archive also gets `x` and `intercept`, with a row for each value.
  std::vector<Array> arraysFor(Capacity capacity, const Problem& problem) const override;

  ModelOptions model;
  PathOptions options;
  int count = 46;

  std::string parameterName;  ///< "lambda" or "delta"
  std::vector<PathPoint> points;
};

}  // namespace pdscope
