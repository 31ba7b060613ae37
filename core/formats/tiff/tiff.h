#pragma once

#include "core/arrays/signal.h"

/// TIFF and BigTIFF, through libtiff.
namespace pdscope {

/// By its first bytes, and by its extension.
bool isTiff(const std::filesystem::path& path);
bool isTiffName(const std::filesystem::path& path);

/// With its values unchanged. Unsigned samples of up to 16 bits give a picture, and all others plain numbers. Pages of
/// one size give a volume, or channels where the file says that they are such.
Signal readTiff(const std::filesystem::path& path, std::vector<std::string>& notes, Progress& progress);

/// Atomically, in the type that the image came in; plain numbers in double precision. A volume gets a page a slice.
void writeTiff(const std::filesystem::path& path, const Signal& image, Progress& progress);

}  // namespace pdscope
