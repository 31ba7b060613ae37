#pragma once

#include "core/run/report.h"

namespace pdscope {

/// Why a run that has not converged is slow, or has diverged, and which way to move σ. Empty when nothing is amiss.
std::string adviceFor(const Report& report, const SolverOptions& options);
/// The same for basis pursuit, where the symptoms are known.
std::string adviceForPursuit(const Report& report, const SolverOptions& options);

}  // namespace pdscope
