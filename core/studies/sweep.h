#pragma once

#include "core/solver/report.h"

namespace pdscope {

struct SweepPoint {
  double exponent;
  Report report;
};

/// One run for each exponent of σ, side by side on all cores, each the same as a run of its own. `arrived` is called
/// from the working threads, one at a time. After cancelling, runs that had not begun are left out.
std::vector<SweepPoint> sweep(const Model& model, const SolverOptions& options, const std::vector<double>& exponents,
                              Progress& progress, const std::function<void(const SweepPoint&)>& arrived = nullptr);

/// The whole exponents within 5 of the suggestion's.
std::vector<double> exponentsAround(const StepScale& scale);

enum class SweepGoal {
  Epochs,      ///< to the tolerance
  LeastError,  ///< for noisy data, whose optimum is not the truth; and when no run has converged
};
SweepGoal goalOf(std::span<const SweepPoint> points);

/// Nothing when no run has reached the goal.
std::optional<double> bestExponent(std::span<const SweepPoint> points);

}  // namespace pdscope
