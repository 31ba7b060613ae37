#pragma once

#include <QFile>
#include <QString>

#include <filesystem>
#include <string_view>

/// Between the core's UTF-8 and Qt's strings.
namespace pdscope {

inline QString toQString(std::string_view text) { return QString::fromUtf8(text.data(), std::ssize(text)); }

/// A file's name need not be UTF-8. Its other bytes pass through a string as characters for private use.
QString textOfPath(const std::filesystem::path& path);
std::filesystem::path pathOfText(const QString& text);

/// One of the core's messages, which start in lower case, with a capital and a full stop.
inline QString asSentence(QString text) {
  if (text.startsWith("a ") || text.startsWith("the ")) text[0] = text[0].toUpper();  // never a symbol or a file's name
  return text.endsWith('.') ? text : text + '.';
}

/// Such as "0.99" or "6.1e-6", whatever the locale.
inline QString numberText(double value, int digits = 3) {
  return QString::number(value, 'g', digits).replace("e-0", "e-").replace("e+0", "e").replace("e+", "e");
}

/// Rewrites each number such as 1.3e-07 as 1.3×10⁻⁷. It is not for text that the user wrote.
QString withPowersOfTen(const QString& text);

/// For labels, where numberText() is for fields.
inline QString typesetNumber(double value, int digits = 3) { return withPowersOfTen(numberText(value, digits)); }

/// Such as "55.3 ms" or "2.4 s".
inline QString durationText(double seconds) {
  return seconds < 0.9995 ? typesetNumber(1000 * seconds) + " ms" : QString::number(seconds, 'f', 1) + " s";
}

}  // namespace pdscope
