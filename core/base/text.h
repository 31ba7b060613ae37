#pragma once

#include <string>

#include "core/base/types.h"

namespace pdscope {

/// Changes only A to Z, whatever the locale.
std::string lowerCase(std::string_view text);

/// Without the spaces, tabs and line breaks at its ends.
std::string_view withoutOuterSpace(std::string_view text);

/// In quotation marks, and shortened, for a message.
std::string excerpt(std::string_view text);

/// Whether a note is a warning, which routine remarks must not bury. A file's name may stand before that word.
inline bool isWarning(std::string_view note) { return note.find("arning: ") != std::string_view::npos; }

/// Such as "1 epoch" or "1,200 epochs".
std::string counted(Index count, std::string_view noun);

/// Such as "16,000".
std::string withThousands(Index count);

}  // namespace pdscope
