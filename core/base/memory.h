#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "core/base/types.h"

namespace pdscope {

/// The bytes that can still be allocated without swapping or passing this process's limits.
double availableBytes();

/// What the tightest control group above this process leaves of its limit, in version 1 or 2; infinite without one.
/// `root` stands for /, and `resident` is what the process itself holds.
double roomInControlGroups(const std::filesystem::path& root, double resident);

/// Such as "1.5 GB".
std::string formatBytes(double bytes);

/// Throws an InputError that gives both sizes when `what` would not fit in memory.
void requireMemory(double bytes, std::string_view what);

/// Asks for huge pages, which make the first touch and every later pass cheaper.
void preferHugePages(void* data, std::size_t bytes);

/// An uninitialised matrix, refused beforehand if it would not fit.
Matrix allocateMatrix(Index rows, Index cols);
/// An uninitialised vector, on huge pages where it is long.
Vector allocateVector(Index size);

}  // namespace pdscope
