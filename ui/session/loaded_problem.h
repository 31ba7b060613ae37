#pragma once

#include <variant>

#include "core/generate/generator.h"
#include "core/io/problems/problem_file.h"
#include "core/models/models.h"
#include "ui/figures/presenter.h"
#include "ui/media/signal_file.h"

namespace pdscope {

/// How a problem came to be, and so how to make it again.
using Recipe = std::variant<GeneratorSpec, ProblemSource, SignalSource>;

/// Follows a recipe. `known` holds files that have been read already.
ProblemArrays arraysFrom(const Recipe& recipe, Progress& progress, std::vector<Dataset> known = {});

/// The problem under study, with what the plots need of it.
struct LoadedProblem {
  /// Slow for a long signal.
  static LoadedProblem of(Problem problem, Recipe recipe = {});

  /// What the solver is given. The window knows of no model but through this.
  Model model(const Settings& settings) const { return modelOf(problem, settings); }
  Capabilities capabilities(const Settings& settings) const { return capabilitiesOf(problem, settings.model); }
  /// What was asked of the problem before, made fit for this one.
  Settings suited(Settings settings, const LoadedProblem* before) const;

  Problem problem;
  Recipe recipe;
  std::shared_ptr<const Presenter> presenter;
  bool lacksMatrix = false;  ///< A stayed on a cluster, and a zero matrix stands in: runs can be shown but not made
};

}  // namespace pdscope
