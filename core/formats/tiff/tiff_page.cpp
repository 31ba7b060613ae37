#include "core/formats/tiff/tiff_page.h"

#include "core/base/error.h"
#include "core/base/memory.h"
#include "core/formats/number_types.h"
#include "core/formats/orientation.h"

namespace pdscope {
namespace {

class TiffPage {
 public:
  TiffPage(const TiffFile& file, const TiffDescription& description) : file_(file), description_(description) {
    file.require(height_ > 0 && width_ > 0 && samples_ > 0);
    requireMemory(24.0 * static_cast<double>(height_) * static_cast<double>(width_) *
                      static_cast<double>(std::max<Index>(samples_, isRendered() ? 4 : 1)),
                  fmt::format("a {}×{} picture", height_, width_));
  }

  Signal read(std::vector<std::string>& notes, const Progress& progress) const {
    Matrix pixels = isRendered() ? rendered() : stored(progress);
    const bool isPicture = isRendered() || (format_ == SAMPLEFORMAT_UINT && bits_ <= 16);
    const int depth = isRendered() || bits_ <= 8                      ? 8
                      : isPicture                                     ? 16
                      : format_ == SAMPLEFORMAT_INT                   ? bits_
                      : format_ == SAMPLEFORMAT_IEEEFP && bits_ <= 32 ? -32
                                                                      : -64;
    if (!isRendered() && isPicture) {
      const double white = std::exp2(bits_) - 1;
      auto colours = pixels.leftCols(pixels.cols() - (hasAlpha() ? 1 : 0)).array();
      if (photometric_ == PHOTOMETRIC_MINISWHITE) colours = white - colours;
      if (photometric_ == PHOTOMETRIC_MINISWHITE)
        notes.emplace_back("The file has zero for white, so its values were turned round.");
      if (bits_ < 8) colours = (colours * 255 / white).round();
    }
    if (isRendered() || hasAlpha()) {
      const Index colours = pixels.cols() - 1;
      if (pixels.col(colours).minCoeff() < std::exp2(depth) - 1)
        notes.emplace_back(
            "Its last channel is marked as opacity. Fully transparent pixels count as missing, and all others as "
            "opaque.");
      for (Index c = 0; c < colours; ++c)
        pixels.col(c) = (pixels.col(colours).array() == 0).select(kNaN, pixels.col(c));
      pixels.conservativeResize(Eigen::NoChange, colours);
    }
    const auto agrees = [&](Index c) {
      return (pixels.col(c).array() == pixels.col(0).array() || pixels.col(c).array().isNaN()).all();
    };
    if (isPicture && depth == 8 && pixels.cols() == 3 && agrees(1) && agrees(2))
      pixels.conservativeResize(Eigen::NoChange, 1);
    Signal image{{height_, width_, pixels.cols()},
                 pixels.reshaped(),
                 isPicture ? Signal::Medium::Picture : Signal::Medium::Numbers,
                 depth};
    if (description_.shiftsSigned && isPicture && bits_ == 16) {
      image.samples.array() -= 32768;
      image.medium = Signal::Medium::Numbers;
      notes.emplace_back("ImageJ stores signed samples with 32768 added, which was taken off.");
    } else if (description_.isCalibrated) {
      notes.emplace_back("ImageJ shows it through a calibration. The stored values were read, without that.");
    }
    return uprightImage(std::move(image), orientation_);
  }

 private:
  // libtiff turns palettes and other colour spaces into 8-bit RGBA.
  bool isRendered() const {
    // ImageJ's palette only shows the measured values.
    return (photometric_ == PHOTOMETRIC_PALETTE && !description_.isOfImageJ) || photometric_ == PHOTOMETRIC_SEPARATED ||
           photometric_ == PHOTOMETRIC_YCBCR || photometric_ == PHOTOMETRIC_CIELAB;
  }

  // One sample beside grey or RGB. More are an instrument's channels, whatever the file calls them.
  bool hasAlpha() const {
    std::uint16_t count = 0;
    const std::uint16_t* kinds = nullptr;
    TIFFGetField(file_.get(), TIFFTAG_EXTRASAMPLES, &count, &kinds);
    return count == 1 && samples_ > 1 && kinds[0] != EXTRASAMPLE_UNSPECIFIED && format_ == SAMPLEFORMAT_UINT;
  }

  Matrix rendered() const {
    std::vector<std::uint32_t> raster(height_ * width_);
    file_.require(TIFFReadRGBAImageOriented(file_.get(), width_, height_, raster.data(), orientation_, 1) != 0);
    return Matrix::NullaryExpr(height_ * width_, 4, [&](Index pixel, Index channel) {
      return raster[pixel % height_ * width_ + pixel / height_] >> (8 * channel) & 0xFF;
    });
  }

  // Samples that are no whole type are packed, the highest bit first; but 24 bits have the machine's order.
  double packedSample(const unsigned char* line, Index at) const {
    if (bits_ == 24) return line[3 * at] | line[3 * at + 1] << 8 | line[3 * at + 2] << 16;
    double value = 0;
    for (Index bit = at * bits_; bit < (at + 1) * bits_; ++bit)
      value = 2 * value + (line[bit / 8] >> (7 - bit % 8) & 1);
    return value;
  }

  // A column a channel. A strip is read as a tile of the full width.
  Matrix stored(const Progress& progress) const {
    TIFF* tiff = file_.get();
    const char kind = format_ == SAMPLEFORMAT_IEEEFP ? 'f' : format_ == SAMPLEFORMAT_INT ? 'i' : 'u';
    const NumberType* type = bits_ % 8 == 0 && bits_ <= 64 ? findNumberType(kind, bits_ / 8) : nullptr;
    if (format_ > SAMPLEFORMAT_VOID) throw InputError("the TIFF has complex samples. Save them as .npy or .mat");
    if (type == nullptr && (kind != 'u' || bits_ < 1 || bits_ > 32))
      throw InputError("the TIFF has samples of {} bits in a form that cannot be read", bits_);
    if (file_.field<std::uint32_t>(TIFFTAG_IMAGEDEPTH, 1) > 1)
      throw InputError("the TIFF holds a volume in one page. Save it with a page a slice");
    const bool isTiled = TIFFIsTiled(tiff) != 0;
    const Index tileWidth = isTiled ? file_.field<std::uint32_t>(TIFFTAG_TILEWIDTH, 0) : width_;
    const Index tileHeight =
        isTiled ? file_.field<std::uint32_t>(TIFFTAG_TILELENGTH, 0)
                : std::min<Index>(file_.field<std::uint32_t>(TIFFTAG_ROWSPERSTRIP, UINT32_MAX), height_);
    const Index together =
        file_.field<std::uint16_t>(TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG) == PLANARCONFIG_CONTIG ? samples_ : 1;
    const Index lineSize = (tileWidth * together * bits_ + 7) / 8;
    file_.require(tileWidth > 0 && tileHeight > 0);
    requireMemory(static_cast<double>(lineSize) * static_cast<double>(tileHeight), "a tile of the picture");
    std::vector<char> tile(lineSize * tileHeight);
    Matrix pixels(height_ * width_, samples_);
    for (Index plane = 0; plane < samples_; plane += together) {
      for (Index top = 0; top < height_; top += tileHeight) {
        for (Index left = 0; left < width_; left += tileWidth) {
          progress.checkpoint();
          const Index rows = std::min(tileHeight, height_ - top);
          const tmsize_t read =
              isTiled
                  ? TIFFReadEncodedTile(tiff, TIFFComputeTile(tiff, left, top, 0, plane), tile.data(), std::ssize(tile))
                  : TIFFReadEncodedStrip(tiff, TIFFComputeStrip(tiff, top, plane), tile.data(), std::ssize(tile));
          file_.require(read >= rows * lineSize);
          for (Index at = 0; at < std::min(tileWidth, width_ - left) * together; ++at) {
            double* column = &pixels((left + at / together) * height_ + top, plane + at % together);
            if (type != nullptr) type->converter(&tile[at * type->size], lineSize, rows, column);
            for (Index row = 0; type == nullptr && row < rows; ++row)
              column[row] = packedSample(reinterpret_cast<const unsigned char*>(&tile[row * lineSize]), at);
          }
        }
      }
    }
    return pixels;
  }

  const TiffFile& file_;
  const TiffDescription& description_;
  Index height_ = file_.field<std::uint32_t>(TIFFTAG_IMAGELENGTH, 0);
  Index width_ = file_.field<std::uint32_t>(TIFFTAG_IMAGEWIDTH, 0);
  Index samples_ = file_.field<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL, 1);
  int bits_ = file_.field<std::uint16_t>(TIFFTAG_BITSPERSAMPLE, 1);
  int format_ = file_.field<std::uint16_t>(TIFFTAG_SAMPLEFORMAT, SAMPLEFORMAT_UINT);
  int photometric_ = file_.field<std::uint16_t>(TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK);
  int orientation_ = file_.field<std::uint16_t>(TIFFTAG_ORIENTATION, ORIENTATION_TOPLEFT);
};

}  // namespace

Signal readTiffPage(const TiffFile& file, const TiffDescription& description, std::vector<std::string>& notes,
                    const Progress& progress) {
  return TiffPage(file, description).read(notes, progress);
}

}  // namespace pdscope
