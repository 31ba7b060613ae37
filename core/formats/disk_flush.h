#pragma once

#include <filesystem>

#include "core/base/progress.h"

namespace pdscope {

/// Sends a file's bytes to the disk a piece at a time, so that the fsync which follows, and which cannot be
/// cancelled, has little left to wait for. Throws an InputError that names `shownAs` when the disk fails.
void flushInSteps(const std::filesystem::path& draft, const std::filesystem::path& shownAs, Progress& progress);

}  // namespace pdscope
