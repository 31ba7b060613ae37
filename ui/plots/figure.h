#pragma once

#include <QByteArray>
#include <QImage>
#include <QSizeF>

#include "ui/plots/plot.h"

/// Plots on a white page, with no window. Needs a QApplication, and its thread.
namespace pdscope {

struct FigurePanel {
  Plot plot;
  Zoom zoom = {};
  QString pane = {};  ///< the name of the pane in the window that it comes from; or empty
};

struct Figure {
  /// Rows of equal height, each shared equally by its panels.
  std::vector<std::vector<FigurePanel>> rows;
  QSizeF sizeMm{180, 120};
  int dpi = 300;  ///< for PNG
  double fontPoints = 8;
  QString fontFamily = {};  ///< empty for the application's
};

enum class FigureFormat { Png, Svg, Pdf };

/// By extension. Throws an InputError that lists the known ones.
FigureFormat figureFormatOf(const QString& path);

/// Whether it can be drawn: it has a plot, and its page has room for all its text.
bool fitsItsPage(const Figure& figure);

/// Throws an InputError when the image would be too large, or the page too small for its text.
QImage renderFigure(const Figure& figure);

/// The bytes of a file. SVG and PDF are vectors with real text.
QByteArray encodeFigure(const Figure& figure, FigureFormat format);

/// Writes atomically, in the format of the extension.
void saveFigure(const Figure& figure, const QString& path);

/// Every point of every series, whatever the zoom, in the columns plot, series, x and y. Numbers read back exactly.
/// Stems, rings and crosses give their non-zeros, as drawn; rasters and maps are left out. Text that a spreadsheet
/// would run gets an apostrophe.
QByteArray plottedDataCsv(const Figure& figure);

}  // namespace pdscope
