#pragma once

#include "app/cli/common_flags.h"
#include "core/io/problems/problem_file.h"
#include "core/models/models.h"

namespace pdscope {

/// The flags that say which problem to solve.
struct ProblemFlags {
  void declare(Flags& flags);
  Problem load(Progress& progress) const;
  std::vector<std::filesystem::path> inputs() const;

  ProblemSource source;
  ModelOptions model;
};

/// The flags that say how. The options that it holds beforehand are the defaults.
struct SolverFlags {
  /// `withSigma` is false for a command that chooses σ itself.
  void declare(Flags& flags, bool withSigma);
  /// The options for this problem, whose tolerance is its own unless one was given.
  SolverOptions optionsFor(const Problem& problem) const;
  /// Validates the options, and limits the threads.
  void apply() const;

  SolverOptions options;
  std::optional<double> tolerance;
  Index threads = 0;
};

/// Checks what `read` gives, with progress on a terminal, and prints the choices made in reading it.
Problem loadProblem(const std::function<ProblemArrays()>& read, Progress& progress);

}  // namespace pdscope
