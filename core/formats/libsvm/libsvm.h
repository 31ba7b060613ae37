#pragma once

#include "core/arrays/array.h"

namespace pdscope {

/// Whether the first lines are each a label and pairs such as 3:0.5.
bool isLibsvm(std::string_view text);

/// The sparse A and the labels b. Errors name the line.
std::vector<Array> readLibsvm(const std::string& text, std::vector<std::string>& notes, Progress& progress);

/// That A with a column for each of `count` features from the number `first` on. The text leaves out zeros, so one file
/// alone shows neither where the features start nor where they end.
Array withFeatures(const Array& examples, Index first, Index count);

/// Gives the same features to all the arrays that came from LIBSVM text.
void shareFeatures(std::vector<Array>& arrays);

}  // namespace pdscope
