#pragma once

#include <QRectF>

#include "ui/plots/plot.h"
#include "ui/plots/theme.h"

namespace pdscope {

struct LegendEntry {
  int series;  ///< -1 for the closing "+3 more"
  QString text;
  QRectF box;  ///< holds the swatch and the text
};

struct Legend {
  std::vector<LegendEntry> entries;
  int rows = 0;
  bool abridged = false;  ///< a name is shortened or left out
};

/// From a swatch's left to its text.
constexpr double legendIndent = 24;

/// Flows the named series into rows from (0, 0). If they do not fit, long names are shortened; then the last are left
/// out, though never an emphasized one before a plain one.
Legend layOutLegend(const Plot& plot, const Theme& theme, QSizeF rowSize, int mostRows);

}  // namespace pdscope
