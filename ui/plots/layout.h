#pragma once

#include <QMarginsF>

#include "ui/plots/fit.h"
#include "ui/plots/legend.h"
#include "ui/plots/ticks.h"
#include "ui/plots/viewport.h"

namespace pdscope {

/// Text that has been fitted, and its place. On paper, a title, a caption or an axis' name may have several lines.
struct Label {
  QString text;
  QRectF box;
  QString exponent = {};
};

/// The places of one raster.
struct Tile {
  QRectF image;
  QRectF bar;
  Label caption;
};

/// Where everything in a plot goes. All boxes lie inside the size it was made for, and no two overlap.
struct Layout {
  Viewport viewport;
  bool empty = true;    ///< there is no data to draw
  bool cramped = true;  ///< there is too little room for the data to be read
  Label title;
  Legend legend;
  Label xLabel;
  Label yLabel;  ///< reads upwards
  std::vector<double> xGrid;
  std::vector<double> yGrid;
  std::vector<Label> tickLabels;
  std::vector<Tile> tiles;  ///< one a raster; the viewport is the first
  QRect pixels;             ///< the part of the rasters in view
};

/// Fits text to a width by breaking it into lines. On screen, text that needs more than `linesOnScreen` is shortened.
/// The box is at (0, 0), with `line` for each. Sets `cramped` where it cannot be kept whole on paper.
Label fittedLabel(const QString& text, const QFont& font, double width, double line, const Theme& theme, bool& cramped,
                  int linesOnScreen = 1);

/// `leastMargins` go around the data's area, so that neighbouring plots can line up.
Layout layOut(const Plot& plot, const Fit& fit, const Theme& theme, QSizeF size, const QMarginsF& leastMargins = {});

}  // namespace pdscope
