#pragma once

#include "core/arrays/array.h"

namespace pdscope {

/// Of De Carlo and others, "Scientific data exchange: a schema for HDF5-based storage of raw and analyzed data": the
/// arrays data, data_white, data_dark and theta of the group exchange. None for an HDF5 file of another kind.
std::vector<Array> readDataExchange(const std::filesystem::path& path, Progress& progress);

}  // namespace pdscope
