#include "ui/media/png_chunks.h"

#include <QDataStream>
#include <QIODevice>
#include <QtEndian>

namespace pdscope {
namespace {

// EXIF data is laid out as a TIFF directory.
int exifOrientationIn(QByteArray exif) {
  constexpr quint16 kOrientationTag = 0x0112;
  if (exif.startsWith("Exif")) exif.remove(0, 6);
  QDataStream stream(exif);
  stream.setByteOrder(exif.startsWith("II") ? QDataStream::LittleEndian : QDataStream::BigEndian);
  quint32 magic = 0;
  quint32 directory = 0;
  stream >> magic >> directory;
  if (directory >= exif.size() || !stream.device()->seek(directory)) return 1;
  quint16 entries = 0;
  for (stream >> entries; entries > 0; --entries) {
    quint16 tag = 0;
    quint16 type = 0;
    quint32 count = 0;
    quint16 value = 0;
    quint16 padding = 0;
    stream >> tag >> type >> count >> value >> padding;
    if (tag == kOrientationTag && value >= 1 && value <= 8) return value;
  }
  return 1;
}

}  // namespace

PngFacts PngFacts::of(const QByteArray& bytes) {
  constexpr int kColourBit = 2;
  PngFacts facts;
  if (!bytes.startsWith("\x89PNG")) return facts;
  // A chunk is a length, a name, the content and a checksum.
  for (qsizetype at = 8; at + 12 <= bytes.size();) {
    const qsizetype length = qFromBigEndian<quint32>(bytes.constData() + at);
    if (length > bytes.size() - at - 12) break;
    const QByteArray name = bytes.mid(at + 4, 4);
    if (name == "IHDR" && length > 9) facts.isGrey = (bytes[at + 17] & kColourBit) == 0;
    if (name == "acTL") facts.isAnimated = true;
    if (name == "eXIf") facts.orientation = exifOrientationIn(bytes.mid(at + 8, length));
    at += 12 + length;
  }
  return facts;
}

}  // namespace pdscope
