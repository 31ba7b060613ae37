#pragma once

#include "core/signals/signal.h"

/// WAV files, through libsndfile.
namespace pdscope {

/// By its first bytes.
bool isWav(const std::filesystem::path& path);

Signal readWav(const std::filesystem::path& path, std::vector<std::string>& notes);

/// Atomically, at the sound's own rate and depth. Whole-number samples are rounded, and clipped to their range.
void writeWav(const std::filesystem::path& path, const Signal& sound);

}  // namespace pdscope
