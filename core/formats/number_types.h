#pragma once

#include <string_view>

#include "core/base/types.h"

namespace pdscope {

/// Converts `count` numbers that lie `stride` bytes apart.
using Converter = void (*)(const char* bytes, Index stride, Index count, double* out);

/// A way to store a number, with NumPy's letter and name for it.
struct NumberType {
  char kind;
  Index size;
  std::string_view name;
  Converter converter;

  Index parts() const { return kind == 'c' ? 2 : 1; }
};

/// Null when there is none.
const NumberType* findNumberType(char kind, Index size);

}  // namespace pdscope
