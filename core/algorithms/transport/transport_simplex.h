#pragma once

#include "core/run/model.h"

namespace pdscope {

inline constexpr std::string_view kNetworkSimplexName = "network-simplex";

/// For TransportCosts.
std::unique_ptr<Algorithm> makeTransportSimplex(const Model& model, const SolverOptions& options, Progress& progress);

}  // namespace pdscope
