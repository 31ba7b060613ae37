#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/base/progress.h"

namespace pdscope {

/// Nothing when `bytes` is not valid in `encoding`, which is a name that iconv knows.
std::optional<std::string> toUtf8(std::string_view bytes, const char* encoding, const Progress& progress);

/// The content of a text file as UTF-8 without a byte-order mark. Any other encoding is named in `notes`.
/// Throws an InputError for binary data.
std::string decodeText(std::string bytes, std::vector<std::string>& notes, const Progress& progress);

}  // namespace pdscope
