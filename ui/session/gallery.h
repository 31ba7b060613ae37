#pragma once

#include "core/studies/study.h"
#include "ui/session/loaded_problem.h"

namespace pdscope {

/// A problem with the runs that show something on it.
struct Example {
  QString title;

  QString watchFor;
  QString particulars;  ///< a line on the problem
  ProblemOrigin origin;
  std::vector<Settings> runs;
  std::optional<StudyKind> study = {};  ///< that opens with it
  bool showsDual = false;
  bool logarithmicX = false;
};

/// The paper's experiments and its other applications, and a picture and a sound to fill in.
const std::vector<Example>& gallery();

}  // namespace pdscope
