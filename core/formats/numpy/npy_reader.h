#pragma once

#include "core/arrays/array.h"
#include "core/formats/byte_source.h"

namespace pdscope {

/// Reads one array in NumPy's .npy format. The source is left after its last byte, unless it is Unreadable.
Array readNpy(ByteSource& source, std::string name, Progress& progress);

/// Some columns of a real matrix.
struct NpyColumns {
  Matrix taken;
  Index total;        ///< columns in the whole matrix
  bool storedByRows;  ///< so the whole file had to be passed over
};

/// Reads the columns first, first + stride, … of the matrix in a .npy file, or of its transpose, and holds no others.
NpyColumns readNpyColumns(ByteSource& source, Index first, Index stride, bool transpose, Progress& progress);

}  // namespace pdscope
