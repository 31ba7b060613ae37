#pragma once

#include <QPainter>

#include "ui/plots/theme.h"

namespace pdscope {

/// A series' line, ready to paint.
struct Trace {
  std::vector<QPolygonF> pieces;
  QPen pen;

  /// It has too many bends for a wide pen to follow in the time of a frame.
  bool intricate() const;
};

void paintTrace(QPainter& painter, const Trace& trace, const Theme& theme);

}  // namespace pdscope
