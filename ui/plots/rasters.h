#pragma once

#include <QPainter>

#include "ui/plots/layout.h"

/// The plots that show images in place of series. Their x counts columns from the left, and y rows from the bottom.
namespace pdscope {

Layout layOutRasters(const Plot& plot, const Zoom& zoom, const Theme& theme, QSizeF size);

/// Each raster's part in view, no larger than the screen can show.
std::vector<QImage> visibleParts(const Plot& plot, const Layout& layout, const Theme& theme);

void paintRasters(QPainter& painter, const Plot& plot, const std::vector<QImage>& parts, const Layout& layout,
                  const Theme& theme);

/// The same place in the viewport as `position` has in the tile nearest to it. Unchanged where there are no tiles.
QPointF inFirstTile(const Layout& layout, QPointF position);

/// A line for the pixel at `position`, then one for each raster's value there. Empty outside the tiles.
QString readingOfRasters(const Plot& plot, const Layout& layout, QPointF position);

/// Marks that pixel in every tile, and writes its values in place of the captions.
void paintRasterReading(QPainter& painter, const Plot& plot, const Layout& layout, const Theme& theme,
                        QPointF position);

}  // namespace pdscope
