#pragma once

#include "core/io/tiff/tiff_description.h"
#include "core/io/tiff/tiff_file.h"
#include "core/signals/signal.h"

namespace pdscope {

/// The page that the file is turned to, upright.
Signal readTiffPage(const TiffFile& file, const TiffDescription& description, std::vector<std::string>& notes,
                    const Progress& progress);

}  // namespace pdscope
