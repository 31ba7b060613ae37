#pragma once

#include "core/run/algorithm.h"
#include "core/run/model.h"

namespace pdscope {

inline constexpr std::string_view kMultiplierDescentName = "multiplier-descent";

/// Whether the model is EqualityConstraints with a penalty and a stored A.
bool suitsMultiplierDescent(const Model& model);
/// The method of multipliers for Ax = b, with each of its lassos solved by coordinate descent on a working set. That
/// takes a few passes where x is sparse and its columns are well conditioned. Unless the options name it, it soon
/// leaves any other problem to the whitened iteration.
std::unique_ptr<Algorithm> makeMultiplierDescent(const Model& model, const SolverOptions& options, Progress& progress);

}  // namespace pdscope
