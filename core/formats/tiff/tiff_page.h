#pragma once

#include "core/arrays/signal.h"
#include "core/formats/tiff/tiff_description.h"
#include "core/formats/tiff/tiff_file.h"

namespace pdscope {

/// The page that the file is turned to, upright.
Signal readTiffPage(const TiffFile& file, const TiffDescription& description, std::vector<std::string>& notes,
                    const Progress& progress);

}  // namespace pdscope
