#include "ui/text.h"

#include <QRegularExpression>

namespace pdscope {
namespace {

// Plus a byte from 0x80 up.
constexpr char16_t kEscapedByte = 0xF700;

bool isEscapedByte(QChar character) {
  return character.unicode() >= kEscapedByte + 0x80 && character.unicode() <= kEscapedByte + 0xFF;
}

}  // namespace

QString withPowersOfTen(const QString& text) {
  static const QRegularExpression number(R"(\b(\d(?:\.\d+)?)e([-+]?)0*(\d+)\b)");
  QString typeset;
  qsizetype end = 0;
  for (const QRegularExpressionMatch& match : number.globalMatch(text)) {
    typeset += text.sliced(end, match.capturedStart() - end);
    typeset += match.captured(1) == u"1" ? "10" : match.captured(1) + "×10";
    if (match.captured(2) == u"-") typeset += u'⁻';
    for (const QChar digit : match.captured(3)) typeset += QStringView(u"⁰¹²³⁴⁵⁶⁷⁸⁹")[digit.digitValue()];
    end = match.capturedEnd();
  }
  return typeset + text.sliced(end);
}

QString textOfPath(const std::filesystem::path& path) {
  const QByteArray bytes(path.c_str());
  QString text = QString::fromUtf8(bytes);
  if (text.toUtf8() == bytes && std::ranges::none_of(text, isEscapedByte)) return text;
  text.clear();
  for (const unsigned char byte : bytes) text += QChar(byte < 0x80 ? byte : kEscapedByte + byte);
  return text;
}

std::filesystem::path pathOfText(const QString& text) {
  std::string bytes;
  qsizetype start = 0;
  for (qsizetype at = 0; at < text.size(); ++at) {
    if (!isEscapedByte(text[at])) continue;
    bytes += text.sliced(start, at - start).toStdString() + static_cast<char>(text[at].unicode() - kEscapedByte);
    start = at + 1;
  }
  return bytes + text.sliced(start).toStdString();
}

}  // namespace pdscope
