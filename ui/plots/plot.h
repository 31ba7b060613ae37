#pragma once

#include <QColor>
#include <QImage>
#include <QLineF>
#include <QPolygonF>
#include <QStringList>

#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <vector>

namespace pdscope {

/// Numbers in the data's own units. They are shared, so that a Plot is cheap to build for every frame.
using Samples = std::shared_ptr<const std::vector<double>>;

struct Series {
  enum class Style {
    Line,     ///< joined points; a value that cannot be drawn leaves a gap
    Stems,    ///< a stem with a dot for each non-zero
    Rings,    ///< a hollow circle for each non-zero: the truth under the stems
    Crosses,  ///< a cross for each non-zero
    Dots,     ///< a filled circle for each point, joined by a thin line
    Specks,   ///< a small dot for each number, zeros too, once they are few enough to tell apart
    Cloud,    ///< a small dot for each number, however many there are
    Outline,  ///< the `paths`, which may run in any direction
    Area,     ///< the `paths`, closed and filled with a pale colour
  };

  QString name;  ///< for the legend and the crosshair; none for an empty name. Always shown as plain text.
  QColor color;  ///< invalid for the theme's neutral grey
  Style style = Style::Line;
  Samples x;  ///< ascending; null for 1, 2, 3, …
  Samples y;
  bool emphasized = false;      ///< drawn a little wider, and on top
  QList<QLineF> links = {};     ///< pale lines under the points, as the edges of a graph
  QString explanation = {};     ///< shown when its name in the legend is pointed at
  bool onScreenOnly = false;    ///< it shows the state of the window, so a figure leaves it out
  int dash = 0;                 ///< which pattern; a figure sets it, so that its lines differ in grey print
  QList<QPolygonF> paths = {};  ///< in place of x and y, for Outline and Area
  bool isGuide = false;         ///< its paths are thin, and the axes are not fitted to them
  bool draggable = false;       ///< its dots are handles
};

/// A thin vertical line at an event, such as a change of σ.
struct Mark {
  double x = 0;
  QString label;  ///< left out where it would touch another
  QColor color;
  QString explanation = {};  ///< shown when it is pointed at
  bool onScreenOnly = false;
};

struct Axis {
  QString label;
  bool logarithmic = false;
  bool wholeNumbers = false;  ///< ticks fall on integers only
  /// What stands at 1, 2, 3, …, for the crosshair, and in place of the numbers where all in view fit.
  QStringList names = {};
};

/// What the colours of a heat map stand for.
struct ColorBar {
  double low = 0;
  double high = 1;
  QList<QRgb> colors;  ///< evenly from low to high
};

/// A picture or a heat map, with the numbers behind it.
struct Raster {
  QString caption;
  QImage image;
  std::function<double(int row, int column, int channel)> value;
  int channels = 1;
  std::optional<ColorBar> bar = {};
};

/// Coloured cells under the series of a plot.
struct CellMap {
  QString label;               ///< of the colours
  std::vector<double> xEdges;  ///< ascending, and one more than there are columns
  std::vector<double> yEdges;
  std::vector<double> values;  ///< row by row from the bottom; NaN leaves a cell blank
  ColorBar bar;
  bool logarithmic = false;
  /// For each cell, what the pointer shows there.
  std::function<QString(int cell)> reading;

  int columns() const { return static_cast<int>(xEdges.size()) - 1; }
  /// Its place among the values; nothing outside the map.
  std::optional<int> cellAt(QPointF point) const;
};

/// The part of an axis in view, in the data's units. NaN means "fit the data".
struct Span {
  double low = std::numeric_limits<double>::quiet_NaN();
  double high = std::numeric_limits<double>::quiet_NaN();

  bool automatic() const { return !(low < high); }
};

/// Everything that one chart shows. The window and exported figures are both drawn from this.
struct Plot {
  QString title;
  Axis x;
  Axis y;
  std::vector<Series> series;
  std::vector<Mark> marks;
  QString placeholder;  ///< shown in the middle when there is nothing to draw
  /// More points are to come: the axes then grow in round steps, so that they seldom move.
  bool growing = false;
  /// In place of series: images of one size, side by side, which zoom together.
  std::vector<Raster> rasters = {};
  bool squarePixels = true;  ///< or the rasters are stretched to fill their room
  Span xRange = {};          ///< what is in view without a zoom
  bool inset = false;        ///< the data keeps clear of the y axis, which in grey print would swallow a steep line
  Span yRange = {};
  bool equalScales = false;  ///< a unit is as long across as up
  std::shared_ptr<const CellMap> map = nullptr;
};

struct Zoom {
  Span x;
  Span y;
};

}  // namespace pdscope
