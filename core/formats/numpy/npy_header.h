#pragma once

#include "core/base/types.h"
#include "core/formats/byte_source.h"

namespace pdscope {

inline constexpr std::string_view kNpyMagic = "\x93NUMPY";

/// What the start of a .npy file says about the rest.
struct NpyHeader {
  char kind = 'f';     ///< NumPy's letter for the type; 'V' for records
  Index itemSize = 8;  ///< in bytes, but in characters for the kind 'U'
  Indices shape = {};
  bool fortranOrder = true;
  bool bigEndian = false;

  static NpyHeader read(ByteSource& source);
  /// In format 1.0, with the magic string and the padding.
  std::string bytes() const;
};

}  // namespace pdscope
