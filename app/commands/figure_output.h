#pragma once

#include <filesystem>

#include "ui/plots/figure.h"

namespace pdscope {

/// Throws an InputError for an extension that is no figure's.
void requireFigureFormat(const std::filesystem::path& path);

/// Draws without a display.
void writeFigure(const std::filesystem::path& path, const Figure& figure);

}  // namespace pdscope
