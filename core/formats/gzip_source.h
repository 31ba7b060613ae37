#pragma once

#include <memory>

#include "core/formats/byte_source.h"

namespace pdscope {

inline constexpr std::string_view kGzipMagic = "\x1F\x8B";
inline constexpr std::uint64_t kMostUnpackedBytes = 8'000'000'000;

/// Its first bytes, or all if it has fewer.
std::string startOfGzip(const std::filesystem::path& path, std::size_t count);

/// The size of what a gzip file holds. Its trailer can lie and ends at 4 GB, so this unpacks the file without keeping
/// anything, which also verifies the checksum. A file is refused as soon as its start shows that the whole would pass
/// the limit or, for text, the free memory.
std::uint64_t measureGzip(const std::filesystem::path& path, bool isText, Progress& progress,
                          std::uint64_t limit = kMostUnpackedBytes);

std::unique_ptr<ByteSource> openGzip(const std::filesystem::path& path, std::uint64_t size);

}  // namespace pdscope
