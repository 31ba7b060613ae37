#pragma once

#include "core/problem/problem.h"
#include "core/run/report.h"
#include "core/settings/settings.h"

namespace pdscope {

/// Solves to the end without reporting its progress. A warning joins `notes`, unless it is there already.
Result solveTile(const Problem& tile, const Settings& settings, std::vector<std::string>& notes, Progress& progress);

/// Where the problem is one tile of a large picture: solves all other tiles with these settings and the same prior, so
/// that the problem's answer completes the picture. Their time counts as its setup, and their warnings join `notes`.
/// Any other problem stays as it is.
void solveOtherTiles(Problem& problem, const Settings& settings, std::vector<std::string>& notes, Progress& progress);

}  // namespace pdscope
