#pragma once

#include <QFontMetricsF>
#include <QPainter>
#include <QStringList>

#include <optional>

namespace pdscope {

/// One line that any file can hold: control characters, which XML forbids, become spaces.
QString singleLine(QString text);

/// A singleLine() that ends in "…" where it would be wider than `width`.
QString elided(const QString& text, const QFontMetricsF& metrics, double width,
               Qt::TextElideMode mode = Qt::ElideRight);

/// A singleLine() broken at spaces into lines of at most `width`. Nothing where one word is wider than that.
std::optional<QStringList> wrapped(const QString& text, const QFontMetricsF& metrics, double width);

/// A value that was pointed at, to five digits.
QString readingText(double value);

/// Draws plain text in the painter's font and pen, with its capitals centred on the height of `left`.
void drawLabel(QPainter& painter, QPointF left, const QString& text);
/// Likewise, for lines that share the height of the box.
void drawLines(QPainter& painter, const QRectF& box, const QString& text, bool centred);

}  // namespace pdscope
