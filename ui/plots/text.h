#pragma once

#include <QFontMetricsF>
#include <QPainter>

namespace pdscope {

/// One line that any file can hold: control characters, which XML forbids, become spaces.
QString singleLine(QString text);

/// A singleLine() that ends in "…" where it would be wider than `width`.
QString elided(const QString& text, const QFontMetricsF& metrics, double width,
               Qt::TextElideMode mode = Qt::ElideRight);

/// A value that was pointed at, to five digits.
QString readingText(double value);

/// Draws plain text in the painter's font and pen, with its capitals centred on the height of `left`.
void drawLabel(QPainter& painter, QPointF left, const QString& text);

}  // namespace pdscope
