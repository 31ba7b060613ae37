#pragma once

#include "core/arrays/signal.h"

/// Sound files, through libsndfile and libmpg123.
namespace pdscope {

/// By its first bytes.
bool isSound(const std::filesystem::path& path);

/// Whether sound can be written with that extension.
bool isSoundName(const std::filesystem::path& path);

/// A file that was cut short is refused. A part of the file that was not read is named in `notes`.
Signal readSound(const std::filesystem::path& path, std::vector<std::string>& notes);

/// Throws an InputError when the format of the extension cannot hold the sound's channels or its rate.
void requireSoundFormat(const std::filesystem::path& path, const Signal& sound);

/// Atomically, at the sound's own rate and, where the format has it, depth. Whole-number samples are rounded, and
/// clipped to their range.
void writeSound(const std::filesystem::path& path, const Signal& sound);

}  // namespace pdscope
