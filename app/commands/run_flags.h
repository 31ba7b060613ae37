#pragma once

#include "app/cli/common_flags.h"
#include "core/loading/problem_file.h"
#include "core/models/models.h"

namespace pdscope {

/// The flags that say which problem to solve.
struct ProblemFlags {
  void declare(Flags& flags);
  /// `model` says how to read the files.
  Problem load(const ModelOptions& model, Progress& progress);
  std::vector<std::filesystem::path> inputs();

  ProblemSource source;
  GivenFlags given;
};

/// The flags that say how to solve it. The settings that it holds beforehand are the defaults.
struct SettingsFlags {
  void declare(Flags& flags, const KeyFilter& wanted = nullptr);
  /// Before any work: validates the solver's options, and limits the threads.
  void apply();
  /// The settings for this problem, whose tolerance is its own unless one was given. Notes the flags without effect.
  Settings settingsFor(const Problem& problem) const;

  Settings settings;
  GivenFlags given;
  Index threads = 0;
  bool isOfFit = false;  ///< only that command has the flags of a regression
};

/// Checks what `read` gives, with progress on a terminal, and prints the choices made in reading it.
Problem loadProblem(const std::function<ProblemArrays()>& read, Progress& progress);

}  // namespace pdscope
