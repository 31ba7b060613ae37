#pragma once

#include "core/io/array.h"

namespace pdscope {

/// Whether the first lines are each a label and pairs such as 3:0.5.
bool isLibsvm(std::string_view text);

/// The sparse A and the labels b. Errors name the line.
std::vector<Array> readLibsvm(const std::string& text, std::vector<std::string>& notes, Progress& progress);

}  // namespace pdscope
