#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/base/progress.h"
#include "core/base/text.h"

namespace pdscope {

/// Nothing when `bytes` is not valid in the encoding `from`. Both are names that iconv knows.
std::optional<std::string> recode(std::string_view bytes, const char* from, const char* to, const Progress& progress);

inline std::optional<std::string> toUtf8(std::string_view bytes, const char* encoding, const Progress& progress) {
  return recode(bytes, encoding, "UTF-8", progress);
}

/// Whether it starts as UTF-16 or UTF-32 does.
bool isWideText(std::string_view bytes);

/// The content of a text file as UTF-8 without a byte-order mark. Any other encoding is named in `notes`.
/// Throws an InputError for binary data.
std::string decodeText(std::string bytes, std::vector<std::string>& notes, const Progress& progress);

}  // namespace pdscope
