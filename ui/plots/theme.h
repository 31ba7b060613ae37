#pragma once

#include <QColor>
#include <QFont>
#include <QPalette>

namespace pdscope {

/// How a plot looks, as opposed to what it shows. Lengths elsewhere suit a font of about 12 pixels.
struct Theme {
  QColor background;
  QColor text;
  QColor quietText;  ///< ticks and axis labels
  QColor neutral;    ///< for a series with no colour
  QColor axis;
  QColor grid;
  QFont font;
  QFont titleFont;
  QFont exponentFont;
  /// Device pixels in a unit of length, for shapes that snap to them. Zero on paper, where nothing does.
  double pixelRatio = 0;

  static Theme forScreen(const QPalette& palette, const QFont& font, double pixelRatio);
  /// Black on white, with a font of paperFontSize units. An empty family is the application's.
  static Theme forPaper(const QString& family = {});
  static constexpr int paperFontSize = 12;

  bool onScreen() const { return pixelRatio > 0; }
  /// The finest detail worth drawing.
  double grain() const { return onScreen() ? 1 : 0.5; }
  /// The width of a thin line: a whole number of pixels on screen.
  double hairline() const;
  /// Moves a coordinate to where a hairline is sharp.
  double snapped(double coordinate) const;
  QColor orNeutral(const QColor& color) const { return color.isValid() ? color : neutral; }
};

/// `share` of `color` over `ground`, with no transparency.
QColor blend(const QColor& ground, const QColor& color, float share);

}  // namespace pdscope
