#include <cstring>

#include "core/base/error.h"
#include "core/formats/atomic_file.h"
#include "core/formats/tiff/tiff.h"
#include "core/formats/tiff/tiff_file.h"

namespace pdscope {
namespace {

// Whole numbers are rounded and clipped, and a missing one is 0.
template <class Sample>
void storeSample(double value, char* place) {
  if constexpr (std::is_integral_v<Sample>)
    value = std::isnan(value) ? 0
                              : std::clamp<double>(std::round(value), std::numeric_limits<Sample>::min(),
                                                   std::numeric_limits<Sample>::max());
  const auto sample = static_cast<Sample>(value);
  std::memcpy(place, &sample, sizeof sample);
}

struct TiffSampleType {
  int bits;
  int format;
  void (*store)(double value, char* place);
};

TiffSampleType sampleTypeOf(const Signal& image) {
  if (image.medium == Signal::Medium::Picture)
    return image.bits == 8 ? TiffSampleType{8, SAMPLEFORMAT_UINT, storeSample<std::uint8_t>}
                           : TiffSampleType{16, SAMPLEFORMAT_UINT, storeSample<std::uint16_t>};
  switch (image.bits) {
    case 8:
      return {8, SAMPLEFORMAT_INT, storeSample<std::int8_t>};
    case 16:
      return {16, SAMPLEFORMAT_INT, storeSample<std::int16_t>};
    case 32:
      return {32, SAMPLEFORMAT_INT, storeSample<std::int32_t>};
    case -32:
      return {32, SAMPLEFORMAT_IEEEFP, storeSample<float>};
    default:
      return {64, SAMPLEFORMAT_IEEEFP, storeSample<double>};
  }
}

void writeTiffPages(const TiffFile& file, const Signal& image, Progress& progress) {
  const Extent& extent = image.extent;
  const TiffSampleType type = sampleTypeOf(image);
  const int samples = image.isColour() ? 3 : 1;
  std::vector<char> line(extent.width * samples * type.bits / 8);
  for (Index first = 0; first < extent.channels; first += samples) {
    progress.report("Writing", static_cast<double>(first) / static_cast<double>(extent.channels));
    const std::initializer_list<std::pair<std::uint32_t, Index>> fields{
        {TIFFTAG_IMAGEWIDTH, extent.width},
        {TIFFTAG_IMAGELENGTH, extent.height},
        {TIFFTAG_SAMPLESPERPIXEL, samples},
        {TIFFTAG_BITSPERSAMPLE, type.bits},
        {TIFFTAG_SAMPLEFORMAT, type.format},
        {TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG},
        {TIFFTAG_PHOTOMETRIC, samples == 3 ? PHOTOMETRIC_RGB : PHOTOMETRIC_MINISBLACK},
        {TIFFTAG_ROWSPERSTRIP, 64}};
    for (const auto& [tag, value] : fields) file.require(TIFFSetField(file.get(), tag, static_cast<int>(value)) != 0);
    for (Index row = 0; row < extent.height; ++row) {
      for (Index at = 0; at < extent.width * samples; ++at)
        type.store(image.samples[(first + at % samples) * extent.area() + at / samples * extent.height + row],
                   &line[at * type.bits / 8]);
      file.require(TIFFWriteScanline(file.get(), line.data(), row, 0) > 0);
    }
    file.require(TIFFWriteDirectory(file.get()) != 0);
  }
}

}  // namespace

void writeTiff(const std::filesystem::path& path, const Signal& image, Progress& progress) {
  constexpr Index kMostPlainBytes = 4'000'000'000;
  AtomicFile target(path);
  try {
    writeTiffPages(TiffFile(target.draftPath(),
                            image.samples.size() * sampleTypeOf(image).bits / 8 > kMostPlainBytes ? "w8" : "w"),
                   image, progress);
  } catch (const InputError&) {
    throw InputError("cannot write {}: {}", path.string(), std::generic_category().message(errno));
  }
  target.commit();
}

}  // namespace pdscope
