#pragma once

#include <string_view>
#include <vector>

#include "core/base/types.h"

namespace pdscope {

/// Cuts the text of an MPS file into lines and fields.

struct MpsLine {
  std::string_view text;  ///< without spaces at its end
  Index number;

  bool isIndented() const { return text.front() == ' ' || text.front() == '\t'; }
  /// Parted by spaces.
  std::vector<std::string_view> words() const;
  /// In the columns of the fixed format, where a name may hold spaces; blank fields are left out. Throws an InputError
  /// for anything between the fields.
  std::vector<std::string_view> fixedFields() const;
};

/// All but the blank lines and the comments; no more than `most` of them.
std::vector<MpsLine> mpsLines(std::string_view text, std::size_t most = SIZE_MAX);

}  // namespace pdscope
