#pragma once

#include <variant>

#include "core/generate/generator.h"
#include "core/models/basis_pursuit.h"
#include "core/models/problem_file.h"
#include "ui/plots/plot.h"
#include "ui/workspace/signal_file.h"

namespace pdscope {

/// How a problem came to be, and so how to make it again.
using Recipe = std::variant<GeneratorSpec, ProblemSource, SignalSource>;

/// Follows a recipe. `known` holds files that have been read already.
ProblemArrays arraysFrom(const Recipe& recipe, Progress& progress, std::vector<Dataset> known = {});

/// The problem under study, with what the plots need of it.
struct Subject {
  /// Slow for a long signal.
  static Subject of(Problem problem, Recipe recipe = {});

  /// What the solver is given. The window knows of no model but through this.
  Model model(const Settings& settings) const { return modelOf(problem, settings); }
  /// Null for any other model.
  const RobustPca* robustPca() const { return dynamic_cast<const RobustPca*>(problem.arrays.formulation.get()); }

  /// What was asked of the problem before, made fit for this one.
  Settings suited(Settings settings, const Subject* before) const;

  Problem problem;
  Recipe recipe;
  Samples trueSignal;  ///< null when unknown, or not drawn
  Indices trueSupport;
  Plot backdrop = {};  ///< the part of the reconstruction plot that no run changes
};

inline Samples samplesOf(std::vector<double> values) {
  return std::make_shared<const std::vector<double>>(std::move(values));
}

/// Problem::signalOf, ready to plot.
Samples signalSamples(const Problem& problem, const Vector& x);

}  // namespace pdscope
