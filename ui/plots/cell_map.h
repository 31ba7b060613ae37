#pragma once

#include <QPainter>

#include "ui/plots/layout.h"

namespace pdscope {

/// Drawing a CellMap.

/// The width that its colour bar needs, with the numbers and the label.
double roomForBar(const CellMap& map, const Theme& theme);
/// The cells, and the colour bar at the right of the viewport.
void paintCellMap(QPainter& painter, const CellMap& map, const Viewport& viewport, const Theme& theme);
/// Outlines a cell, with its reading beside it and within `size`.
void paintCellReading(QPainter& painter, const CellMap& map, int cell, const Viewport& viewport, const Theme& theme,
                      QSizeF size);

}  // namespace pdscope
