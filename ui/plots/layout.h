#pragma once

#include <QMarginsF>

#include "ui/plots/fit.h"
#include "ui/plots/legend.h"
#include "ui/plots/ticks.h"
#include "ui/plots/viewport.h"

namespace pdscope {

/// Text that has been shortened to fit, and its place.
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

/// `leastMargins` go around the data's area, so that neighbouring plots can line up.
Layout layOut(const Plot& plot, const Fit& fit, const Theme& theme, QSizeF size, const QMarginsF& leastMargins = {});

}  // namespace pdscope
