#include <map>

#include "core/base/error.h"
#include "core/base/memory.h"
#include "core/formats/tiff/tiff.h"
#include "core/formats/tiff/tiff_page.h"

namespace pdscope {
namespace {

struct TiffDirectory {
  /// The one that the file is turned to.
  static TiffDirectory of(const TiffFile& file) {
    return {TIFFCurrentDirOffset(file.get()), file.field<std::uint32_t>(TIFFTAG_IMAGELENGTH, 0),
            file.field<std::uint32_t>(TIFFTAG_IMAGEWIDTH, 0),
            (file.field<std::uint32_t>(TIFFTAG_SUBFILETYPE, 0) & (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK)) != 0};
  }
  double pixels() const { return static_cast<double>(height) * width; }
  void turnTo(TiffFile& file) const {
    file.forgetComplaint();
    file.require(TIFFSetSubDirectory(file.get(), offset) != 0);
  }

  std::uint64_t offset = 0;
  std::uint32_t height = 0;
  std::uint32_t width = 0;
  bool isAuxiliary = false;  ///< a thumbnail, a level of a pyramid or a mask
};

// The pages, and the images that hang below a thumbnail. Below a page there are only smaller copies of it.
std::vector<TiffDirectory> directoriesIn(TiffFile& file, const Progress& progress) {
  std::vector<TiffDirectory> directories;
  std::vector<std::uint64_t> below;
  while (true) {
    progress.checkpoint();
    directories.push_back(TiffDirectory::of(file));
    std::uint16_t count = 0;
    const std::uint64_t* offsets = nullptr;
    if ((directories.size() == 1 || directories.back().isAuxiliary) &&
        TIFFGetField(file.get(), TIFFTAG_SUBIFD, &count, &offsets) != 0)
      below.insert(below.end(), offsets, offsets + count);
    if (TIFFLastDirectory(file.get()) != 0) break;
    file.forgetComplaint();
    file.require(TIFFReadDirectory(file.get()) != 0);
  }
  const TiffDirectory first = directories.front();
  for (const std::uint64_t offset : below) {
    progress.checkpoint();
    if (offset == 0) continue;
    TiffDirectory{offset}.turnTo(file);
    if (const TiffDirectory sub = TiffDirectory::of(file); first.isAuxiliary || sub.pixels() > first.pixels())
      directories.push_back(sub);
  }
  return directories;
}

// Grey is told from the pixels, so a colour stack may have grey pages.
Index slicesIn(const Signal& page) { return page.isColour() ? 1 : page.extent.channels; }

// Only pages that follow each other along one axis of space or time are neighbours.
Signal stackOf(std::vector<Signal> pages, const TiffDescription& description, std::vector<std::string>& notes) {
  Signal stack = pages.front();
  const Index area = stack.extent.area();
  const Index slices = std::ssize(pages) * slicesIn(stack);
  const double channels = description.channels * static_cast<double>(slicesIn(stack));
  const bool isVolume = channels == 1 && description.axes <= 1;
  if (std::ranges::any_of(pages, &Signal::isColour)) notes.emplace_back("Colour was turned to grey.");
  stack.samples = allocateVector(area * slices);
  for (Index at = 0; Signal & page : pages) {
    const Vector samples = page.isColour()
                               ? Vector(page.samples.reshaped(area, 3) * Eigen::Vector3d(0.299, 0.587, 0.114))
                               : std::move(page.samples);
    stack.samples.segment(at, samples.size()) = samples;
    at += samples.size();
  }
  stack.extent = {stack.extent.height, stack.extent.width, slices, isVolume};
  stack.hasStatedChannels = !isVolume;
  notes.push_back(
      isVolume
          ? fmt::format("Its {} pages lie along the last axis, as the slices of a volume or the frames of a video.",
                        pages.size())
          : fmt::format("Its {} pages hold {}, so they form no single volume. Their {} planes lie along the last "
                        "axis in the file's order, each as a channel of its own.",
                        pages.size(), channels > 1 ? fmt::format("{:g} channels", channels) : "several stacks",
                        slices));
  return stack;
}

void checkPageCount(const TiffDescription& description, std::size_t found, std::vector<std::string>& notes) {
  if (description.pages <= static_cast<double>(found)) return;
  if (found == 1 && description.mayListOnePage)
    throw InputError(
        "this stack lists only the first of its {:g} pages, as very large ones of ImageJ and truncated ones of "
        "tifffile "
        "do. Save it as BigTIFF, or as a folder of frames",
        description.pages);
  notes.push_back(
      fmt::format("warning: its description tells of {:g} pages, but it has {}.", description.pages, found));
}

}  // namespace

Signal readTiff(const std::filesystem::path& path, std::vector<std::string>& notes, Progress& progress) {
  TiffFile file(path, "rm");  // not mapped, since a mapped file that shrinks ends the program
  std::vector<TiffDirectory> directories = directoriesIn(file, progress);
  if (!std::ranges::all_of(directories, &TiffDirectory::isAuxiliary))
    std::erase_if(directories, std::mem_fn(&TiffDirectory::isAuxiliary));
  // Not every thumbnail is marked as one, so the size that makes up most of the file is taken.
  std::map<double, double> pixelsBySize;
  for (const TiffDirectory& directory : directories) pixelsBySize[directory.pixels()] += directory.pixels();
  const TiffDirectory model = *std::ranges::max_element(
      directories, {}, [&](const TiffDirectory& each) { return pixelsBySize[each.pixels()]; });
  model.turnTo(file);
  const auto description = TiffDescription::of(file.field<const char*>(TIFFTAG_IMAGEDESCRIPTION, ""), model.pixels(),
                                               file.field<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL, 1));
  checkPageCount(description, directories.size(), notes);
  std::vector<Signal> pages{readTiffPage(file, description, notes, progress)};
  double bytes = 0;
  for (const TiffDirectory& directory : directories) {
    if (directory.offset == model.offset || directory.pixels() != model.pixels()) continue;
    progress.report("Reading the pages", static_cast<double>(pages.size()) / static_cast<double>(directories.size()));
    directory.turnTo(file);
    std::vector<std::string> ignored;
    Signal page = readTiffPage(file, description, ignored, progress);
    const Signal& first = pages.front();
    requireMemory(bytes += 8.0 * static_cast<double>(page.samples.size()), "the stack of pages");
    if (page.extent.height == first.extent.height && slicesIn(page) == slicesIn(first) && page.bits == first.bits &&
        page.medium == first.medium)
      pages.push_back(std::move(page));
  }
  if (pages.size() < directories.size())
    notes.push_back(fmt::format("Pages of another size or type than the main image were left out: {}.",
                                directories.size() - pages.size()));
  return pages.size() == 1 ? std::move(pages.front()) : stackOf(std::move(pages), description, notes);
}

}  // namespace pdscope
