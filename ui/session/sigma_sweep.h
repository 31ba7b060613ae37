#pragma once

#include "core/studies/sweep.h"
#include "ui/session/loaded_problem.h"

namespace pdscope {

/// The exponents j of σ to try, in steps of one.
struct ExponentRange {
  static constexpr double kWidest = 60;

  double first = 0;
  double last = 0;
};

/// A sweep of σ, as far as it has come.
struct SigmaSweep {
  static constexpr Index kMostEpochs = 2000;

  /// Auto sets σ itself, so Block takes its place.
  static Settings settingsFor(Settings settings);
  /// Solves on all cores, and calls `show` at the start and after each point, one thread at a time.
  static void run(const LoadedProblem& loaded, const Settings& settings, std::optional<ExponentRange> range,
                  Progress& progress, const std::function<void(const SigmaSweep&)>& show);

  double sigmaOf(double exponent) const { return sigmaAtExponentZero * std::exp2(-exponent); }
  Settings settingsAt(double exponent) const;
  /// Every series has an entry for each point. `sigma` is marked, unless it is NaN.
  Plot plot(double sigma) const;

  Settings settings = {};  ///< without a σ, and without the cap on epochs
  ExponentRange range = {};
  double sigmaAtExponentZero = 1;
  std::vector<SweepPoint> points = {};  ///< by ascending σ
};

}  // namespace pdscope
