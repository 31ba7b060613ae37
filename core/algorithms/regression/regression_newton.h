#pragma once

#include "core/run/model.h"

namespace pdscope {

inline constexpr std::string_view kProximalNewtonName = "proximal-newton";

/// For a PenalisedRegression. Each epoch solves it for one α, on a path down to the model's own.
std::unique_ptr<Algorithm> makeRegressionNewton(const Model& model, const SolverOptions& options, Progress& progress);

}  // namespace pdscope
