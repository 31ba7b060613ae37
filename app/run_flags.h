#pragma once

#include "app/command.h"
#include "core/models/basis_pursuit.h"
#include "core/models/problem_file.h"

namespace pdscope {

/// The flags that say which problem to solve and how.
struct RunFlags {
  /// `withSigma` is false for a command that chooses σ itself.
  void declare(Flags& flags, bool withSigma);
  /// Validates the settings, reads the problem, and prints the choices made in reading it.
  Problem load(Progress& progress) const;
  std::vector<std::filesystem::path> inputs() const;

  ProblemSource source;
  Settings settings;
  Index threads = 0;
};

}  // namespace pdscope
