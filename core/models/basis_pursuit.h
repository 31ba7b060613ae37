#pragma once

#include "core/models/problem.h"
#include "core/solver/model.h"

namespace pdscope {

struct ModelOptions {
  bool nonnegative = false;

  bool operator==(const ModelOptions&) const = default;
};

/// Everything that the window or the command line chooses for a run.
struct Settings {
  ModelOptions model = {};
  SolverOptions solver = {};

  bool operator==(const Settings&) const = default;
};

/// Minimise Σ wⱼ|xⱼ| over the minimisers of ‖Ax − b‖.
Model basisPursuit(const Problem& problem, const ModelOptions& options = {});

}  // namespace pdscope
