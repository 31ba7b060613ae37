#pragma once

#include "core/run/algorithm.h"
#include "core/run/model.h"

namespace pdscope {

/// For a model with the structure BlurWithVariation.
std::unique_ptr<Algorithm> makeFourierAdmm(const Model& model, const SolverOptions& options, Progress& progress);

}  // namespace pdscope
