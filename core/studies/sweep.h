#pragma once

#include "core/algorithms/step_sizes.h"
#include "core/studies/study.h"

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

/// The exponents j of σ to try.
struct ExponentRange {
  double first = 0;
  double last = 0;
  double step = 1;
};

/// The study over σ: one run for each exponent.
struct SigmaSweep final : StudyOf<SigmaSweep> {
  static constexpr StudyKind kKind{"sigma", "σ sweep"};
  void forget() override { points.clear(); }
  void run(const Problem& problem, Progress& progress, const std::function<void()>& advanced) override;
  Parameters parameters() override;
  void validate() const override;
  std::string activity() const override { return "Sweeping σ"; }
  Index solvesDone() const override { return std::ssize(points); }
  Index solvesPlanned() const override;
  Array table() const override;

  double sigmaOf(double exponent) const { return sigmaAtExponentZero * std::exp2(-exponent); }
  Settings settingsAt(double exponent) const;

  Settings settings;    ///< without a σ
  ExponentRange range;  ///< set by run() if `aroundSuggested`
  bool aroundSuggested = false;
  /// For the window: at most kPreviewEpochs a run, no running on past an early stop, and no cancelled points.
  bool preview = false;
  static constexpr Index kPreviewEpochs = 2000;

  double sigmaAtExponentZero = 1;
  std::vector<SweepPoint> points;  ///< by ascending σ
};

}  // namespace pdscope
