#pragma once

#include <QPainter>

#include "ui/plots/layout.h"

/// The words of a plot. Qt Charts would read them as HTML, and lay them out anew for every frame.
namespace pdscope {

void paintLegend(QPainter& painter, const Plot& plot, const Legend& legend, const Theme& theme);

/// The title, the legend, the axes' labels, and the placeholder of an empty plot.
void paintLabels(QPainter& painter, const Plot& plot, const Layout& layout, const Theme& theme);

}  // namespace pdscope
