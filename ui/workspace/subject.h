#pragma once

#include <variant>

#include "core/generate/generator.h"
#include "core/models/basis_pursuit.h"
#include "core/models/problem_file.h"
#include "ui/plots/plot.h"

namespace pdscope {

/// How a problem came to be, and so how to make it again.
using Recipe = std::variant<GeneratorSpec, ProblemSource>;

/// The problem under study, with what the plots need of it.
struct Subject {
  /// Slow for a long smooth signal.
  static Subject of(Problem problem, Recipe recipe = {});

  /// What the solver is given. The window knows of no model but through this.
  Model model(const Settings& settings) const { return basisPursuit(problem, settings.model); }

  Problem problem;
  Recipe recipe;
  Samples trueSignal;  ///< null when unknown
  Indices trueSupport;
};

inline Samples samplesOf(std::vector<double> values) {
  return std::make_shared<const std::vector<double>>(std::move(values));
}

/// Problem::signalOf, ready to plot.
Samples signalSamples(const Problem& problem, const Vector& x);

}  // namespace pdscope
