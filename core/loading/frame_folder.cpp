#include "core/loading/frame_folder.h"

#include <cstdlib>
#include <set>

#include "core/base/error.h"
#include "core/base/memory.h"
#include "core/formats/text_encoding.h"
#include "core/loading/signal_file.h"

namespace pdscope {
namespace {

// With every run of digits padded to one length, plain order is the order of the numbers.
std::string sortKeyOf(const std::filesystem::path& path) {
  constexpr std::size_t kPadded = 24;
  std::string key;
  std::string digits;
  for (const char character : lowerCase(path.filename().string()) + '.') {
    if (character >= '0' && character <= '9') {
      digits += character;
      continue;
    }
    if (!digits.empty()) key += fmt::format("{:0>{}}", std::exchange(digits, {}), kPadded);
    key += character;
  }
  return key;
}

// A folder beside `folder` that is removed again with all that is still in it.
struct DraftFolder {
  explicit DraftFolder(const std::filesystem::path& folder) : name(folder.string() + ".XXXXXX") {
    if (mkdtemp(name.data()) == nullptr)
      throw InputError("cannot write {}: {}", folder.string(), std::generic_category().message(errno));
  }
  DraftFolder(const DraftFolder&) = delete;
  DraftFolder& operator=(const DraftFolder&) = delete;
  ~DraftFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(name, ignored);
  }

  std::string name;
};

std::vector<std::filesystem::path> picturesIn(const std::filesystem::path& folder, std::vector<std::string>& notes) {
  std::vector<std::filesystem::path> paths;
  int others = 0;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(folder, ignored)) {
    if (!entry.is_regular_file(ignored) || entry.path().filename().string().starts_with('.')) continue;
    if (isPicture(entry.path()) || isPictureName(entry.path())) {
      paths.push_back(entry.path());
    } else {
      ++others;
    }
  }
  std::ranges::sort(paths);
  if (paths.empty()) throw InputError("{}: is a folder with no PNG, JPEG, TIFF or BMP frames in it", folder.string());
  std::ranges::stable_sort(paths, {}, sortKeyOf);
  notes.push_back(fmt::format("The frames run from {} to {}.", paths.front().filename().string(),
                              paths.back().filename().string()));
  if (others > 0) notes.push_back(fmt::format("Files that are not pictures were left out: {}.", others));
  return paths;
}

}  // namespace

Dataset readFrames(const std::filesystem::path& folder, const PictureCodec& pictures, Progress& progress) {
  Dataset dataset{folder, "folder of frames", {}, {}};
  const std::vector<std::filesystem::path> paths = picturesIn(folder, dataset.notes);
  Matrix video;
  Extent first;
  bool anyColour = false;
  std::set<std::string> told;
  for (Index frame = 0; frame < std::ssize(paths); ++frame) {
    progress.report("Reading the frames", static_cast<double>(frame) / static_cast<double>(paths.size()));
    std::vector<std::string> notes;
    const Signal picture = readPicture(paths[frame], pictures, notes, progress);
    for (const std::string& note : notes) {
      if (told.insert(note).second) dataset.notes.push_back(paths[frame].filename().string() + ": " + note);
    }
    if (picture.extent.channels > 1 && !picture.isColour())
      throw InputError("{}: is {}, and a frame is one grey or colour image", paths[frame].string(),
                       picture.description());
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

void writeFrames(const std::filesystem::path& folder, const RobustPca& problem, const Vector& x,
                 const PictureCodec& pictures, Progress& progress) {
  requireFreeFolder(folder);
  const RpcaProblem& rpca = problem.rpca();
  const Frames frames = problem.frames().value_or(Frames{rpca.rows, rpca.cols});
  const DraftFolder draft(folder);
  // The draft itself is private to the user, as the frames should not be.
  const std::filesystem::path inner = std::filesystem::path(draft.name) / "frames";
  std::filesystem::create_directory(inner);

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
      pictures.write(inner / fmt::format("{}_{:04}.png", part, frame + 1), picture);
    }
  }
  std::error_code failure;
  std::filesystem::rename(inner, folder, failure);
  if (failure) throw InputError("cannot write {}: {}", folder.string(), failure.message());
}

}  // namespace pdscope
