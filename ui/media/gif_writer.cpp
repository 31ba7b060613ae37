#include "ui/media/gif_writer.h"

#include <QHash>

#include <algorithm>
#include <array>
#include <gif_lib.h>
#include <map>
#include <span>
#include <utility>

#include "core/base/error.h"

namespace pdscope {
namespace {

constexpr int kColors = 256;

// One colour for each much-used cell of the colour cube: its most frequent, so that white stays white.
QList<QRgb> paletteOf(const QImage& image) {
  struct Cell {
    qsizetype pixels = 0;
    qsizetype most = 0;
    QRgb color = 0;
  };
  QHash<QRgb, qsizetype> counts;
  for (int row = 0; row < image.height(); ++row) {
    for (const QRgb color : std::span(reinterpret_cast<const QRgb*>(image.constScanLine(row)), image.width()))
      ++counts[color];
  }
  std::map<QRgb, Cell> cells;
  for (const auto& [color, count] : counts.asKeyValueRange()) {
    Cell& cell = cells[color & 0xf0f0f0];
    cell.pixels += count;
    if (std::pair(count, color) > std::pair(cell.most, cell.color))
      std::tie(cell.most, cell.color) = std::pair(count, color);
  }
  std::vector<Cell> ranked;
  ranked.reserve(cells.size());
  for (const auto& entry : cells) ranked.push_back(entry.second);
  std::ranges::stable_sort(ranked, std::greater(), &Cell::pixels);
  QList<QRgb> palette(kColors, qRgb(0, 0, 0));
  for (int i = 0; i < std::min<qsizetype>(kColors, std::ssize(ranked)); ++i) palette[i] = ranked[i].color;
  return palette;
}

int append(GifFileType* file, const GifByteType* data, int size) {
  static_cast<std::string*>(file->UserData)->append(reinterpret_cast<const char*>(data), size);
  return size;
}

}  // namespace

GifWriter::GifWriter(QSize size) : file_(EGifOpen(&bytes_, append, nullptr)) {
  if (file_ == nullptr) throw std::bad_alloc();
  EGifSetGifVersion(file_, true);
  require(EGifPutScreenDesc(file_, size.width(), size.height(), 8, 0, nullptr));
  constexpr std::array<GifByteType, 3> kForever{1, 0, 0};
  require(EGifPutExtensionLeader(file_, APPLICATION_EXT_FUNC_CODE));
  require(EGifPutExtensionBlock(file_, 11, "NETSCAPE2.0"));
  require(EGifPutExtensionBlock(file_, kForever.size(), kForever.data()));
  require(EGifPutExtensionTrailer(file_));
}

GifWriter::~GifWriter() {
  if (file_ != nullptr) EGifCloseFile(file_, nullptr);
}

void GifWriter::require(int status) const {
  if (status != GIF_OK) throw InputError("the animation could not be encoded: {}", GifErrorString(file_->Error));
}

void GifWriter::add(const QImage& image, int milliseconds) {
  const QImage full = image.convertToFormat(QImage::Format_RGB32);
  const QList<QRgb> palette = paletteOf(full);
  QImage indexed = full.convertToFormat(QImage::Format_Indexed8, palette);
  std::array<GifColorType, kColors> colors{};
  std::ranges::transform(palette, colors.begin(), [](QRgb color) {
    return GifColorType{static_cast<GifByteType>(qRed(color)), static_cast<GifByteType>(qGreen(color)),
                        static_cast<GifByteType>(qBlue(color))};
  });
  const ColorMapObject map{kColors, 8, false, colors.data()};
  const GraphicsControlBlock timing{DISPOSE_DO_NOT, false, milliseconds / 10, NO_TRANSPARENT_COLOR};
  std::array<GifByteType, 4> packed{};
  EGifGCBToExtension(&timing, packed.data());
  require(EGifPutExtension(file_, GRAPHICS_EXT_FUNC_CODE, packed.size(), packed.data()));
  // Some versions of giflib leak the last frame's colours otherwise.
  GifFreeMapObject(std::exchange(file_->Image.ColorMap, nullptr));
  require(EGifPutImageDesc(file_, 0, 0, indexed.width(), indexed.height(), false, &map));
  for (int row = 0; row < indexed.height(); ++row) require(EGifPutLine(file_, indexed.scanLine(row), indexed.width()));
}

const std::string& GifWriter::finish() {
  EGifCloseFile(std::exchange(file_, nullptr), nullptr);
  return bytes_;
}

}  // namespace pdscope
