#pragma once

#include <variant>

#include "core/generate/generator.h"
#include "core/models/problem_file.h"
#include "ui/plots/plot.h"

namespace pdscope {

/// How a problem came to be, and so how to make it again.
using Recipe = std::variant<GeneratorSpec, ProblemSource>;

/// The problem under study, with what the plots need of it.
struct Subject {
  /// Slow for a long smooth signal.
  static Subject of(Problem problem, Recipe recipe = {});

  Problem problem;
  Recipe recipe;
  Samples trueSignal;  ///< null when unknown
};

/// Problem::signalOf, ready to plot.
Samples signalSamples(const Problem& problem, const Vector& x);

}  // namespace pdscope
