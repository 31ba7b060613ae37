#include "ui/plots/trace.h"

#include <algorithm>
#include <cmath>

namespace pdscope {
namespace {

/// How far the line goes up and down for each unit it goes across.
double steepness(const QPolygonF& piece) {
  double travel = 0;
  for (int i = 1; i < piece.size(); ++i) travel += std::abs(piece[i].y() - piece[i - 1].y());
  return travel / std::max(piece.back().x() - piece.front().x(), 50.0);
}

/// Qt draws lines of one pixel over ten times as fast as wider ones, so a few side by side stand in for the pen.
void paintWithHairlines(QPainter& painter, const QPolygonF& piece, const QPen& pen, double pixelRatio) {
  painter.setPen(QPen(pen.color(), 0));
  const double spread = std::max(pen.widthF() * pixelRatio - 1, 0.0);
  // A zigzag fills its own band.
  const int strokes = steepness(piece) > 3 ? 1 : 1 + static_cast<int>(std::ceil(spread / 1.5));
  for (int i = 0; i < strokes; ++i) {
    const double offset = strokes == 1 ? 0 : 0.7 * spread * (i / (strokes - 1.0) - 0.5) / pixelRatio;
    painter.drawPolyline(piece.translated(offset, -offset));
  }
}

}  // namespace

bool Trace::intricate() const {
  qsizetype bends = 0;
  for (const QPolygonF& piece : pieces) bends += piece.size();
  return bends > 100;
}

void paintTrace(QPainter& painter, const Trace& trace, const Theme& theme) {
  const bool intricate = trace.intricate();
  for (const QPolygonF& piece : trace.pieces) {
    if (piece.size() == 1) {
      painter.setPen(Qt::NoPen);
      painter.setBrush(trace.pen.color());
      painter.drawEllipse(piece[0], 1.8, 1.8);
      painter.setBrush(Qt::NoBrush);
    } else if (!theme.onScreen()) {
      QPen pen = trace.pen;
      if (steepness(piece) > 3) pen.setWidthF(0.6 * pen.widthF());  // or it would blot out the detail
      painter.setPen(pen);
      painter.drawPolyline(piece);
    } else if (intricate) {
      paintWithHairlines(painter, piece, trace.pen, theme.pixelRatio);
    } else {
      // Filling the outline of a whole wide line takes far longer than its segments one by one.
      painter.setPen(trace.pen);
      for (int i = 1; i < piece.size(); ++i) painter.drawLine(piece[i - 1], piece[i]);
    }
  }
}

}  // namespace pdscope
