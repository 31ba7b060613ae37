#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace pdscope {

/// Holds the lengths that a sound file states against its size, since libsndfile reads what there is without a word.
/// Throws an InputError for a file that was cut short, and notes sound that lies past the stated end.
void checkSoundContainer(const std::filesystem::path& path, std::vector<std::string>& notes);

}  // namespace pdscope
