#pragma once

#include "core/models/basis_pursuit.h"
#include "core/solver/report.h"
#include "ui/plots/plot.h"

namespace pdscope {

/// How far a run has come: what the worker hands to the window.
struct RunState {
  std::vector<Record> history = {};  ///< thinned, as historyKeeps() says
  Report report = {};                ///< while running, only what is known so far
  Samples signal = nullptr;
  std::shared_ptr<const Result> result = nullptr;  ///< the newest iterate; null until there is one
};

struct Run {
  int id = 0;
  QString name = {};  ///< empty for the name of its method
  QColor color = {};
  Settings settings = {};  ///< with the steps that were set last
  RunState state = {};

  QString label() const;
};

}  // namespace pdscope
