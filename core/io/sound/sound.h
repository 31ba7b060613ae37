#pragma once

#include "core/signals/signal.h"

/// Sound files, through libsndfile.
namespace pdscope {

/// By its first bytes.
bool isSound(const std::filesystem::path& path);

/// Whether sound can be written with that extension.
bool isSoundName(const std::filesystem::path& path);

/// A file that was cut short is refused.
Signal readSound(const std::filesystem::path& path);

/// Atomically, at the sound's own rate and, where the format has it, depth. Whole-number samples are rounded, and
/// clipped to their range.
void writeSound(const std::filesystem::path& path, const Signal& sound);

}  // namespace pdscope
