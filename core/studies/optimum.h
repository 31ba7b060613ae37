#pragma once

#include "core/models/models.h"
#include "core/solver/solver.h"

namespace pdscope {

/// What the runs of one model are measured against, where the optimum is not the truth.
struct Optimum {
  /// By Auto, a hundred times more accurately than the model's own tolerance, within a minute.
  static Optimum of(const Problem& problem, const ModelOptions& model, Progress& progress) {
    const Capabilities can = capabilitiesOf(problem, model);
    const Settings settings{model, {.tolerance = can.tolerance / 100, .timeLimit = 60, .prove = can.settles}};
    Result result = solve(modelOf(problem, settings), settings.solver, progress);
    progress.checkpoint();
    if (result.report.status != Status::Optimal && result.report.status != Status::LeastSquares) return {model};
    return {model, std::make_shared<const Vector>(std::move(result.x)), result.report.measures.objective};
  }

  /// Both are relative, unless the optimum or its objective is zero. An infeasible point can lie under the least
  /// objective, so the excess is taken without its sign. Neither is less than rounding, which a logarithmic axis can
  /// show.
  double distanceOf(const Vector& point) const {
    return std::max((point - *x).norm() / (x->isZero(0) ? 1 : x->norm()), kEpsilon);
  }
  double excessOf(double value) const {
    return std::max(std::abs(value - objective) / (objective == 0 ? 1 : std::abs(objective)), kEpsilon);
  }

  ModelOptions model = {};
  std::shared_ptr<const Vector> x = nullptr;  ///< null where Auto proved none
  double objective = kNaN;
};

}  // namespace pdscope
