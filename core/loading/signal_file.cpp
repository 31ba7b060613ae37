#include "core/loading/signal_file.h"

#include <fstream>

#include "core/base/error.h"
#include "core/formats/sound/sound.h"
#include "core/formats/text_encoding.h"
#include "core/formats/tiff/tiff.h"
#include "core/loading/frame_folder.h"

namespace pdscope {
namespace {

Signal readMedia(const std::filesystem::path& path, const PictureCodec& pictures, std::vector<std::string>& notes,
                 Progress& progress) {
  return isSound(path) ? naming(path.string(), [&] { return readSound(path, notes); })
                       : readPicture(path, pictures, notes, progress);
}

}  // namespace

Signal readPicture(const std::filesystem::path& path, const PictureCodec& pictures, std::vector<std::string>& notes,
                   Progress& progress) {
  return isTiff(path) ? naming(path.string(), [&] { return readTiff(path, notes, progress); })
                      : pictures.read(path, notes);
}

Signal readSignal(const ArrayLocation& location, Signal::Layout layout, const PictureCodec& pictures,
                  std::vector<std::string>& notes, Progress& progress, const TableOptions& options,
                  std::vector<Dataset>* tables) {
  std::vector<std::string> own;
  Signal signal;
  if (isMediaFile(location.path)) {
    signal = readMedia(location.path, pictures, own, progress);
    // Some programs call the slices of a stack channels.
    if (layout == Signal::Layout::Volume && signal.isImage() && signal.extent.channels > 1)
      signal.extent.isVolume = true;
  } else {
    const Dataset dataset = readFile(location.path, progress, options);
    const Array& array =
        dataset.pick(location.name.empty() && dataset.find("signal") != nullptr ? "signal" : location.name);
    own = dataset.notes;
    signal = naming(location.path.string(), [&] { return Signal::of(array, layout, own, progress); });
    if (tables != nullptr && dataset.table)
      tables->push_back({.path = dataset.path, .format = {}, .notes = {}, .arrays = {}, .table = dataset.table});
  }
  for (const std::string& note : own) notes.push_back(location.path.filename().string() + ": " + note);
  return signal;
}

bool isPicture(const std::filesystem::path& path) {
  if (std::error_code ignored; !is_regular_file(path, ignored)) return false;
  std::string start(18, ' ');
  std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  // BM could start a header, but no zero byte would follow.
  return start.starts_with("\x89PNG") || start.starts_with("\xff\xd8\xff") ||
         (start.starts_with("BM") && start[16] == 0 && start[17] == 0) || isTiff(path);
}

bool isPictureName(const std::filesystem::path& path) {
  return std::ranges::count(std::array{".png", ".jpg", ".jpeg", ".tif", ".tiff", ".bmp"},
                            lowerCase(path.extension().string())) > 0;
}

bool isMediaName(const std::filesystem::path& path) { return isSoundName(path) || isPictureName(path); }

bool isMediaFile(const std::filesystem::path& path) { return isSound(path) || isPicture(path); }

Dataset readAnyFile(const std::filesystem::path& path, const PictureCodec& pictures, Progress& progress,
                    const TableOptions& options) {
  if (std::error_code ignored; is_directory(path, ignored)) return readFrames(path, pictures, progress);
  if (!isMediaFile(path)) return readFile(path, progress, options);
  Dataset dataset{path, {}, {}, {}};
  const Signal signal = readMedia(path, pictures, dataset.notes, progress);
  dataset.format = fmt::format("{}, {}", labelOf(signal.medium), signal.description());
  dataset.arrays = {signal.toArray("signal")};
  dataset.signal = std::make_shared<const Signal>(signal);
  dataset.arrays[0].storedAs = fmt::format("{}{}",
                                           signal.bits < 0                            ? "float"
                                           : signal.medium == Signal::Medium::Picture ? "uint"
                                                                                      : "int",
                                           std::abs(signal.bits));
  if (signal.medium == Signal::Medium::Sound) dataset.notes.emplace_back("Samples are scaled to lie between -1 and 1.");
  return dataset;
}

void requireSignalFormat(const std::filesystem::path& path, const Signal& signal) {
  const auto require = [&](bool fits, const char* needed) {
    if (!fits)
      throw InputError("cannot write {}: that needs {}, and this is {}", path.string(), needed, signal.description());
  };
  if (isSoundName(path)) {
    require(signal.medium == Signal::Medium::Sound, "sound with a sample rate");
    return requireSoundFormat(path, signal);
  }
  if (isTiffName(path)) return require(signal.isImage(), "an image or a volume");
  if (isPictureName(path))
    return require(signal.isColour() || (signal.isImage() && signal.extent.channels == 1), "a grey or colour image");

  if (capacityOf(path) == Capacity::Table)
    require(!signal.isImage() || signal.extent.channels == 1, "two axes at most");
}

void writeSignal(const std::filesystem::path& path, const Signal& signal, const PictureCodec& pictures,
                 Progress& progress) {
  requireSignalFormat(path, signal);
  if (isSoundName(path)) return writeSound(path, signal);
  if (isTiffName(path)) return writeTiff(path, signal, progress);
  if (isPictureName(path)) return pictures.write(path, signal);
  writeFile(path, {signal.toArray("signal")}, progress);
}

}  // namespace pdscope
