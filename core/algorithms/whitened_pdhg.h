#pragma once

#include "core/run/model.h"

namespace pdscope {

inline constexpr std::string_view kWhitenedName = "whitened-halpern-pdhg";

/// For EqualityConstraints: the HalpernPdhg, on the whitened system once the budget allows. That removes the
/// conditioning of A, and any part of b that A cannot reach. All right-hand sides share the one whitening.
std::unique_ptr<Algorithm> makeWhitenedPdhg(const Model& model, const SolverOptions& options, Progress& progress);

}  // namespace pdscope
