#include "ui/media/picture_file.h"

#include <QBuffer>
#include <QImageReader>
#include <QImageWriter>
#include <QtEndian>

#include "core/base/error.h"
#include "core/base/memory.h"
#include "core/formats/atomic_file.h"
#include "core/formats/byte_source.h"
#include "core/formats/orientation.h"
#include "core/loading/signal_file.h"
#include "ui/media/png_chunks.h"
#include "ui/text.h"

namespace pdscope {
namespace {

constexpr double kWhite16 = 65535;

QByteArray pictureFormatOf(const std::filesystem::path& path) {
  return QByteArray::fromStdString(path.extension().string()).mid(1).toLower();
}

// Qt fills what is missing of a JPEG with grey, and of a BMP with black.
bool isCutShort(const QByteArray& bytes) {
  if (bytes.startsWith("BM"))
    return bytes.size() < 6 || qFromLittleEndian<quint32>(bytes.constData() + 2) > bytes.size() + 3;
  if (!bytes.startsWith("\xFF\xD8")) return false;
  // A segment may hold a thumbnail with an end of its own, so it is passed over by its length.
  for (qsizetype at = bytes.indexOf('\xFF', 2); at >= 0 && at + 1 < bytes.size(); at = bytes.indexOf('\xFF', at + 1)) {
    const auto marker = static_cast<uchar>(bytes[at + 1]);
    if (marker == 0xD9) return false;
    const bool hasLength = marker >= 0xC0 && marker != 0xFF && (marker < 0xD0 || marker > 0xD8);
    if (hasLength && at + 3 < bytes.size()) at += 1 + qFromBigEndian<quint16>(bytes.constData() + at + 2);
  }
  return true;
}

QImage decodePicture(const std::filesystem::path& path, QByteArray bytes, bool turnsUpright) {
  if (isCutShort(bytes))
    throw InputError("{}: the picture ends early; it may have been cut short in copying", path.string());
  QBuffer buffer(&bytes);
  QImageReader reader(&buffer);
  reader.setDecideFormatFromContent(true);
  reader.setAutoTransform(turnsUpright);
  QImageReader::setAllocationLimit(0);  // free memory is the limit, and is checked below
  if (const QSize size = reader.size(); size.isValid()) {
    requireMemory(48.0 * size.width() * size.height(),
                  fmt::format("{}, a {}×{} picture,", path.string(), size.width(), size.height()));
  }
  QImage image = reader.read();
  if (image.isNull())
    throw InputError("{}: is a damaged or oversized picture: {}", path.string(), reader.errorString().toStdString());
  return image;
}

Signal readQtPicture(const std::filesystem::path& path, std::vector<std::string>& notes) {
  Progress progress;
  const QByteArray bytes =
      QByteArray::fromStdString(naming(path.string(), [&] { return FileSource(path).readAll(progress); }));
  const PngFacts png = PngFacts::of(bytes);
  if (png.isAnimated) notes.emplace_back("It is an animation, and only its first picture was read.");
  const QImage stored = decodePicture(path, bytes, png.orientation == 1);
  const int bits = stored.pixelFormat().redSize() > 8 || stored.format() == QImage::Format_Grayscale16 ? 16 : 8;
  const Extent extent{stored.height(), stored.width(), png.isGrey || (bits == 8 && stored.allGray()) ? 1 : 3};
  const QImage image = stored.convertToFormat(QImage::Format_RGBA64);
  Signal picture{extent, Vector(extent.size()), Signal::Medium::Picture, bits};
  const double unit = kWhite16 / picture.peak();
  bool translucent = false;
  for (int y = 0; y < image.height(); ++y) {
    const auto* line = reinterpret_cast<const QRgba64*>(image.constScanLine(y));
    for (int x = 0; x < image.width(); ++x) {
      const std::array values{line[x].red(), line[x].green(), line[x].blue()};
      translucent = translucent || !line[x].isOpaque();
      for (Index c = 0; c < extent.channels; ++c) {
        picture.samples[c * extent.area() + x * extent.height + y] =
            line[x].isTransparent() ? kNaN : std::round(values[c] / unit);
      }
    }
  }
  if (translucent) notes.emplace_back("Fully transparent pixels count as missing, and all others as opaque.");
  return uprightImage(std::move(picture), png.orientation);
}

void writePicture(const std::filesystem::path& path, const Signal& picture) {
  QBuffer buffer;
  QImageWriter writer(&buffer, pictureFormatOf(path));
  if (writer.format().startsWith("jp")) writer.setQuality(95);
  if (!writer.write(imageOf(picture, picture.samples))) {
    throw InputError("cannot write {}: {}", path.string(), writer.errorString().toStdString());
  }
  writeAtomically(path, buffer.data().toStdString());
}

class QtPictureCodec final : public PictureCodec {
 public:
  Signal read(const std::filesystem::path& path, std::vector<std::string>& notes) const override {
    return readQtPicture(path, notes);
  }
  void write(const std::filesystem::path& path, const Signal& picture) const override { writePicture(path, picture); }
};

}  // namespace

const PictureCodec& qtPictures() {
  static const QtPictureCodec kCodec;
  return kCodec;
}

QImage imageOf(const Signal& like, const ConstView& samples) {
  const Extent& extent = like.extent;
  const bool isStored = like.medium == Signal::Medium::Picture;
  const bool deep = like.bits != 8;
  const double black = isStored ? 0 : like.samples.minCoeff<Eigen::PropagateNumbers>();
  const double white = deep ? kWhite16 : 255;
  const double scale = white / std::max(like.peak(), 1e-300);
  const auto format = like.isColour() ? (deep ? QImage::Format_RGBX64 : QImage::Format_RGBX8888)
                                      : (deep ? QImage::Format_Grayscale16 : QImage::Format_Grayscale8);
  QImage image(static_cast<int>(extent.width), static_cast<int>(extent.height), format);
  if (image.isNull()) throw std::bad_alloc();
  const Index stride = like.isColour() ? 4 : 1;
  for (int y = 0; y < image.height(); ++y) {
    uchar* line = image.scanLine(y);
    for (Index at = 0; at < stride * extent.width; ++at) {
      const Index channel = at % stride;
      const double value =
          channel == 3 ? white : scale * (samples[channel * extent.area() + at / stride * extent.height + y] - black);
      const auto level = static_cast<quint16>(value > 0 ? std::min(value, white) + 0.5 : 0);
      if (deep) {
        reinterpret_cast<quint16*>(line)[at] = level;
      } else {
        line[at] = static_cast<uchar>(level);
      }
    }
  }
  return image;
}

}  // namespace pdscope
