#include "ui/text.h"

namespace pdscope {
namespace {

// Plus a byte from 0x80 up.
constexpr char16_t kEscapedByte = 0xF700;

bool isEscapedByte(QChar character) {
  return character.unicode() >= kEscapedByte + 0x80 && character.unicode() <= kEscapedByte + 0xFF;
}

}  // namespace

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
