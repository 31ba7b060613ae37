#include "ui/media/frame_folder.h"

#include <QDir>
#include <QTemporaryDir>

#include "core/base/error.h"
#include "core/base/memory.h"
#include "ui/media/picture_file.h"
#include "ui/text.h"

namespace pdscope {
namespace {

// With every run of digits padded to one length, plain order is the order of the numbers.
QString sortKeyOf(const std::filesystem::path& path) {
  QString key;
  QString digits;
  for (const QChar character : textOfPath(path.filename()).toLower() + '.') {
    if (character.isDigit()) {
      digits += character;
    } else {
      key += (digits.isEmpty() ? digits : std::exchange(digits, {}).rightJustified(24, '0')) + character;
    }
  }
  return key;
}

std::vector<std::filesystem::path> picturesIn(const std::filesystem::path& folder, std::vector<std::string>& notes) {
  std::vector<std::filesystem::path> paths;
  int others = 0;
  for (const QFileInfo& file : QDir(textOfPath(folder)).entryInfoList(QDir::Files)) {
    const std::filesystem::path path = pathOfText(file.filePath());
    if (isPicture(path) || isPictureName(path)) {
      paths.push_back(path);
    } else {
      ++others;
    }
  }
  if (paths.empty()) throw InputError("{}: is a folder with no PNG, JPEG or TIFF frames in it", folder.string());
  std::ranges::stable_sort(paths, {}, sortKeyOf);
  notes.push_back(fmt::format("The frames run from {} to {}.", paths.front().filename().string(),
                              paths.back().filename().string()));
  if (others > 0) notes.push_back(fmt::format("Files that are not pictures were left out: {}.", others));
  return paths;
}

}  // namespace

Dataset readFrames(const std::filesystem::path& folder, Progress& progress) {
  Dataset dataset{folder, "folder of frames", {}, {}};
  const std::vector<std::filesystem::path> paths = picturesIn(folder, dataset.notes);
  Matrix video;
  Extent first;
  bool anyColour = false;
  for (Index frame = 0; frame < std::ssize(paths); ++frame) {
    progress.report("Reading the frames", static_cast<double>(frame) / static_cast<double>(paths.size()));
    std::vector<std::string> ignored;
    const Signal picture = readPicture(paths[frame], ignored);
    const Extent& extent = picture.extent;
    if (frame == 0) video = allocateMatrix(extent.height, (first = extent).width * std::ssize(paths));
    if (extent.height != first.height || extent.width != first.width) {
      throw InputError("{}: is {}×{}, but the first frame is {}×{}", paths[frame].string(), extent.height, extent.width,
                       first.height, first.width);
    }
    anyColour = anyColour || picture.isColour();
    const Vector luma = picture.isColour() ? Vector{{0.299, 0.587, 0.114}} : Vector::Ones(1);
    video.middleCols(frame * first.width, first.width).reshaped() =
        picture.samples.reshaped(extent.area(), extent.channels) * luma;
  }
  if (anyColour) dataset.notes.emplace_back("Colour was turned to grey.");
  dataset.arrays = {Array::ofMatrix("M", std::move(video)), Array::ofText("frame_axis", "last")};
  dataset.arrays[0].shape = {first.height, first.width, std::ssize(paths)};
  return dataset;
}

void requireFreeFolder(const std::filesystem::path& folder) {
  if (std::error_code ignored; exists(folder, ignored))
    throw InputError("cannot write frames to {}: it exists already, and nothing in it is replaced", folder.string());
}

void writeFrames(const std::filesystem::path& folder, const RobustPca& problem, const Vector& x, Progress& progress) {
  requireFreeFolder(folder);
  const RpcaProblem& rpca = problem.rpca();
  const Frames frames = problem.frames().value_or(Frames{rpca.rows, rpca.cols});
  const QTemporaryDir draft(textOfPath(folder) + ".XXXXXX");
  const std::filesystem::path inner = pathOfText(draft.filePath("frames"));
  if (!draft.isValid() || !QDir().mkdir(textOfPath(inner)))
    throw InputError("cannot write {}: {}", folder.string(), draft.errorString().toStdString());

  // Grey levels stay as they are. Other numbers are scaled so that M runs from black to white.
  const double low = rpca.m().minCoeff();
  const double high = rpca.m().maxCoeff();
  const bool asLevels = low >= 0 && high > 1 && high <= 255;
  const double black = asLevels ? 0 : low;
  const double scale = asLevels ? 1 : 65535 / std::max(high - low, 1e-300);
  Signal picture{{frames.height, frames.width}, Vector(frames.area()), Signal::Medium::Picture, asLevels ? 8 : 16};
  const Index count = std::max<Index>(problem.frameCount(), 1);
  for (Index frame = 0; frame < count; ++frame) {
    progress.report("Writing the frames", static_cast<double>(frame) / static_cast<double>(count));
    for (const char part : {'L', 'S'}) {
      for (Index pixel = 0; pixel < frames.area(); ++pixel) {
        const Index entry = problem.entryOf(frame, pixel % frames.height, pixel / frames.height);
        picture.samples[pixel] =
            scale * (part == 'L' ? x[entry] - black : std::abs(x[rpca.size() + entry]) * (*rpca.observed)[entry]);
      }
      writePicture(inner / fmt::format("{}_{:04}.png", part, frame + 1), picture);
    }
  }
  std::error_code failure;
  std::filesystem::rename(inner, folder, failure);
  if (failure) throw InputError("cannot write {}: {}", folder.string(), failure.message());
}

}  // namespace pdscope
