#include "core/io/problems/signal_file.h"

#include <fstream>

#include "core/base/error.h"
#include "core/io/problems/frame_folder.h"
#include "core/io/text_encoding.h"
#include "core/io/wav/wav.h"

namespace pdscope {
namespace {

bool isWavName(const std::filesystem::path& path) { return lowerCase(path.extension().string()) == ".wav"; }

Signal readMedia(const std::filesystem::path& path, const PictureCodec& pictures, std::vector<std::string>& notes) {
  return isWav(path) ? readWav(path, notes) : pictures.read(path, notes);
}

}  // namespace

Signal readSignal(const ArrayLocation& location, Signal::Layout layout, const PictureCodec& pictures,
                  std::vector<std::string>& notes, Progress& progress) {
  std::vector<std::string> own;
  Signal signal;
  if (isMediaFile(location.path)) {
    signal = readMedia(location.path, pictures, own);
  } else {
    const Dataset dataset = readFile(location.path, progress);
    const Array& array =
        dataset.pick(location.name.empty() && dataset.find("signal") != nullptr ? "signal" : location.name);
    own = dataset.notes;
    signal = naming(location.path.string(), [&] { return Signal::of(array, layout, own, progress); });
  }
  for (const std::string& note : own) notes.push_back(location.path.filename().string() + ": " + note);
  return signal;
}

bool isPicture(const std::filesystem::path& path) {
  if (std::error_code ignored; !is_regular_file(path, ignored)) return false;
  std::string start(4, ' ');
  std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  using namespace std::string_view_literals;
  return start == "\x89PNG" || start.starts_with("\xff\xd8\xff") || start == "II*\0"sv || start == "MM\0*"sv;
}

bool isPictureName(const std::filesystem::path& path) {
  return std::ranges::count(std::array{".png", ".jpg", ".jpeg", ".tif", ".tiff"},
                            lowerCase(path.extension().string())) > 0;
}

bool isMediaName(const std::filesystem::path& path) { return isWavName(path) || isPictureName(path); }

bool isMediaFile(const std::filesystem::path& path) { return isWav(path) || isPicture(path); }

Dataset readAnyFile(const std::filesystem::path& path, const PictureCodec& pictures, Progress& progress,
                    Expect expect) {
  if (std::error_code ignored; is_directory(path, ignored)) return readFrames(path, pictures, progress);
  if (!isMediaFile(path)) return readFile(path, progress, expect);
  Dataset dataset{path, {}, {}, {}};
  const Signal signal = readMedia(path, pictures, dataset.notes);
  dataset.format = fmt::format("{}, {}", labelOf(signal.medium), signal.description());
  dataset.arrays = {signal.toArray("signal")};
  dataset.signal = std::make_shared<const Signal>(signal);
  dataset.arrays[0].storedAs = fmt::format("{}{}", signal.bits < 0 ? "float" : "int", std::abs(signal.bits));
  if (signal.medium == Signal::Medium::Sound) dataset.notes.emplace_back("Samples are scaled to lie between -1 and 1.");
  return dataset;
}

void requireSignalFormat(const std::filesystem::path& path, const Signal& signal) {
  const auto require = [&](bool fits, const char* needed) {
    if (!fits)
      throw InputError("cannot write {}: that needs {}, and this is {}", path.string(), needed, signal.description());
  };
  if (isWavName(path)) return require(signal.medium == Signal::Medium::Sound, "sound with a sample rate");
  if (isPictureName(path))
    return require(signal.isColour() || (signal.isImage() && signal.extent.channels == 1), "a grey or colour image");
  if (capacityOf(path) == Capacity::Table) require(signal.imaginary.size() == 0, "real numbers, as --real gives");
  if (capacityOf(path) == Capacity::Table)
    require(!signal.isImage() || signal.extent.channels == 1, "two axes at most");
}

void writeSignal(const std::filesystem::path& path, const Signal& signal, const PictureCodec& pictures,
                 Progress& progress) {
  requireSignalFormat(path, signal);
  if (isWavName(path)) return writeWav(path, signal);
  if (isPictureName(path)) return pictures.write(path, signal);
  writeFile(path, {signal.toArray("signal")}, progress);
}

}  // namespace pdscope
