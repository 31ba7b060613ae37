#include "ui/plots/text.h"

#include "ui/text.h"

namespace pdscope {

QString singleLine(QString text) {
  constexpr int longest = 1000;  // more than any plot has room for, and measuring is slow
  text.truncate(longest);
  for (QChar& character : text) {
    if (character.category() == QChar::Other_Control || character.isSpace() || character.isNonCharacter()) {
      character = u' ';
    }
  }
  return text;
}

QString elided(const QString& text, const QFontMetricsF& metrics, double width, Qt::TextElideMode mode) {
  // The slack lets text fit into the very width that was measured for it.
  return metrics.elidedText(singleLine(text), mode, width + 0.5);
}

std::optional<QStringList> wrapped(const QString& text, const QFontMetricsF& metrics, double width) {
  const auto fits = [&](const QString& line) { return metrics.horizontalAdvance(line) <= width + 0.5; };
  if (fits(singleLine(text))) return QStringList(singleLine(text));
  QStringList lines;
  for (const QString& word : singleLine(text).split(u' ', Qt::SkipEmptyParts)) {
    if (!fits(word)) return std::nullopt;
    if (!lines.isEmpty() && fits(lines.back() + u' ' + word)) {
      lines.back() += u' ' + word;
    } else {
      lines << word;
    }
  }
  return lines;
}

QString readingText(double value) {
  if (value == 0) return "0";
  if (value == std::round(value) && std::abs(value) < 1e9) return QString::number(value, 'f', 0);
  if (!std::isfinite(value) || (std::abs(value) >= 1e-3 && std::abs(value) < 1e5))
    return QString::number(value, 'g', 5);
  return withPowersOfTen(QString::number(value, 'e', 3));
}

void drawLabel(QPainter& painter, QPointF left, const QString& text) {
  if (!text.isEmpty()) painter.drawText(left + QPointF(0, painter.font().pixelSize() * 0.36), text);
}

void drawLines(QPainter& painter, const QRectF& box, const QString& text, bool centred) {
  const QStringList lines = text.split(u'\n');
  const double height = box.height() / static_cast<double>(lines.size());
  for (double middle = box.top() + height / 2; const QString& line : lines) {
    const double indent = centred ? (box.width() - QFontMetricsF(painter.font()).horizontalAdvance(line)) / 2 : 0;
    drawLabel(painter, {box.left() + indent, std::exchange(middle, middle + height)}, line);
  }
}

}  // namespace pdscope
