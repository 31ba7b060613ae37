#pragma once

#include "core/run/model.h"

namespace pdscope {

inline constexpr std::string_view kWorkingSetName = "working-set-primal-dual";
inline constexpr std::string_view kActiveSetName = "active-set-alm";

/// For an L1Pursuit or LeastDeviations. It runs Algorithm 1 with a working set and restarts, and tries to polish the
/// iterate now and then. Where that does not end the run, it whitens the system and hands over to the ActiveSetAlm.
std::unique_ptr<Algorithm> makeActiveSetPursuit(const Model& model, const SolverOptions& options, Progress& progress);

}  // namespace pdscope
