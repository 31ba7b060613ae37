#pragma once

#include "core/run/algorithm.h"
#include "core/run/model.h"

namespace pdscope {

/// For a model with the structure ScanWithVariation.
std::unique_ptr<Algorithm> makeFilteredPdhg(const Model& model, const SolverOptions& options, Progress& progress);

}  // namespace pdscope
