#pragma once

#include <filesystem>
#include <vector>

#include "ui/plots/figure.h"

namespace pdscope {

/// Throws an InputError unless every output can be written, and is neither an input nor another output.
/// Empty paths are passed over.
void requireSafeOutputs(const std::vector<std::filesystem::path>& outputs, std::vector<std::filesystem::path> inputs);

/// Throws an InputError for an extension that is no figure's.
void requireFigureFormat(const std::filesystem::path& path);

/// Draws without a display.
void writeFigure(const std::filesystem::path& path, const Figure& figure);

}  // namespace pdscope
