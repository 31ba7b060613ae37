#pragma once

#include <QLineF>
#include <QPolygonF>

#include "ui/plots/points.h"
#include "ui/plots/viewport.h"

/// Turns any number of points into about as many shapes as there are pixels, all inside the viewport's area: SVG
/// ignores clipping. `grain` is the width of a pixel, or of the finest detail worth keeping.
namespace pdscope {

/// The unbroken pieces of a line. Each column of pixels keeps its lowest and highest point, so no spike is lost.
/// A piece of one point stands between two gaps.
std::vector<QPolygonF> tracePieces(const Points& points, const Viewport& viewport, double grain);

/// Vertical lines from zero to the non-zeros, top first; at most one in each column of pixels.
std::vector<QLineF> stemLines(const Points& points, const Viewport& viewport, double grain);

/// The positions of the points that are shown; at most one in each square of the side `grain`.
std::vector<QPointF> markerPositions(const Points& points, const Viewport& viewport, double grain);

}  // namespace pdscope
