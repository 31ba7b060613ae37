#pragma once

#include <QPainter>

#include "ui/plots/theme.h"
#include "ui/plots/viewport.h"

/// The marks of events on a plot.
namespace pdscope {

/// The first mark of each label and colour is a labelled line. Its repeats are only notches, which hide no data.
void paintMarks(QPainter& painter, const std::vector<Mark>& marks, const Viewport& viewport, const Theme& theme);

/// The explanations of the marks near a position, a line each; empty for none.
QString explanationOfMarks(const std::vector<Mark>& marks, const Viewport& viewport, QPointF position);

}  // namespace pdscope
