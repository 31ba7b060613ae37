#pragma once

#include <QPainter>

#include "ui/plots/points.h"
#include "ui/plots/theme.h"
#include "ui/plots/viewport.h"

namespace pdscope {

/// The pen for a series in the style Line or Dots.
QPen linePen(const Series& series, const Theme& theme);

/// Paints the stems, rings, crosses or dots of a series. `crowd` is the most markers that any series has in view: they
/// all shrink alike as it grows, so that a dot still sits inside its ring.
void paintMarkers(QPainter& painter, const Series& series, const Points& points, const Viewport& viewport,
                  const Theme& theme, int crowd);

constexpr double swatchWidth = 20;

/// Paints the sample of a series that stands before its name.
void paintSwatch(QPainter& painter, const Series& series, QPointF centre, const Theme& theme);

/// Of an Outline or an Area.
void paintPaths(QPainter& painter, const Series& series, const Viewport& viewport, const Theme& theme);

}  // namespace pdscope
