#pragma once

#include "core/solver/model.h"

namespace pdscope {

inline constexpr std::string_view kNetworkSimplexName = "network-simplex";

/// For TransportCosts: the HalpernPdhg until the plan has taken shape, and then the network simplex from its
/// multipliers.
std::unique_ptr<Algorithm> makeTransportSimplex(const Model& model, const SolverOptions& options, Progress& progress);

}  // namespace pdscope
