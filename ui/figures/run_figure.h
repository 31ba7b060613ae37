#pragma once

#include <span>

#include "core/problem/problem.h"
#include "core/run/report.h"
#include "ui/plots/figure.h"
#include "ui/session/replay.h"

namespace pdscope {

/// The window's three plots for one finished run. The records must be in the order of their epochs.
Figure figureOfRun(const Problem& problem, std::span<const Record> records, const Result& result,
                   const ModelOptions& options = {}, const Replay* forDualView = nullptr);

}  // namespace pdscope
