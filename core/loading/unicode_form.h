#pragma once

#include <string>

namespace pdscope {

/// In Unicode's form NFC. A Mac may write é as e and an accent, which looks the same and is the same word.
std::string composedForm(const std::string& text);

}  // namespace pdscope
