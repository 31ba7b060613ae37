#pragma once

#include "core/run/report.h"

namespace pdscope {

/// Why a run that has not converged is slow, or has diverged, and which way to move σ. Empty when nothing is amiss.
std::string adviceFor(const Report& report, const SolverOptions& options);
/// The same for basis pursuit, where the symptoms are known. `nearlyFits` says that x is sparse and explains almost all
/// of b.
std::string adviceForPursuit(const Report& report, const SolverOptions& options, bool nearlyFits = false);

/// The advice for a run that only waits for its last entries. Nothing is wrong with it.
inline constexpr std::string_view kPlateauAdvice =
    "The run is on a plateau. Only tiny entries are missing from x, and the dual y needs many epochs to bring them in. "
    "Wait, or raise σ.";

}  // namespace pdscope
