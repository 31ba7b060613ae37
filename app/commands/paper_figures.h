#pragma once

#include <filesystem>

#include "app/commands/figure_output.h"
#include "core/base/progress.h"

namespace pdscope {

/// Runs the paper's noisy experiments for that many epochs, prints their errors, and writes figure1 to figure4 with
/// the given extension.
void reproduceFigures(const std::filesystem::path& folder, const std::string& extension, const FigureOutput& output,
                      Index epochs, Progress& progress);

}  // namespace pdscope
