#pragma once

#include <filesystem>
#include <string_view>

namespace pdscope {

/// Throws an InputError with the cause when `path` could not be written, without touching it.
void requireWritable(const std::filesystem::path& path);

/// Replaces `path` with `bytes`, or leaves it as it was.
void writeAtomically(const std::filesystem::path& path, std::string_view bytes);

}  // namespace pdscope
