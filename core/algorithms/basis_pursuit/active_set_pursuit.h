#pragma once

#include "core/functions/weighted_l1.h"
#include "core/solver/model.h"

namespace pdscope {

/// Auto for basis pursuit. It iterates, tries the quick finish now and then, whitens the system once the iteration has
/// cost as much as that would, and ends by pivoting. The model, whose g this is, and the progress must outlive it.
std::unique_ptr<Algorithm> makeActiveSetPursuit(const Model& model, const WeightedL1& g, const SolverOptions& options,
                                                Progress& progress);

}  // namespace pdscope
