#pragma once

#include "app/cli/command.h"
#include "ui/plots/figure_options.h"

namespace pdscope {

/// The figures of one command, with the flags for their looks.
class FigureOutput {
 public:
  void declare(Flags& flags);
  /// Before any work: throws an InputError for an extension that is no figure's, or a bad value. With an empty path,
  /// notes the flags that have no figure to act on.
  void check(const std::filesystem::path& path) const;
  /// Draws without a display.
  void write(const std::filesystem::path& path, const Figure& figure) const;

 private:
  FigureOptions options_;
  GivenFlags given_;
};

}  // namespace pdscope
