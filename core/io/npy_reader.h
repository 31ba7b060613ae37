#pragma once

#include "core/io/array.h"
#include "core/io/byte_source.h"

namespace pdscope {

/// Reads one array in NumPy's .npy format. The source is left after its last byte, unless it is Unreadable.
Array readNpy(ByteSource& source, std::string name, Progress& progress);

}  // namespace pdscope
