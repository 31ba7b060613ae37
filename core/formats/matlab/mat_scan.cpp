#include "core/formats/matlab/mat_scan.h"

#include "core/base/error.h"

namespace pdscope {

std::optional<MatVersion> matVersionOf(std::string_view start) {
  using namespace std::string_view_literals;
  const std::string_view mark = start.size() < kMatHeaderSize ? "" : start.substr(kMatHeaderSize - 4, 4);
  if (mark == "\0\1IM"sv || mark == "\1\0MI"sv) return MatVersion::V5;
  if (mark == "\0\2IM"sv || mark == "\2\0MI"sv) return MatVersion::V73;
  if (start.starts_with("MATLAB 5.0 MAT-file") || start.starts_with("MATLAB 7.3 MAT-file")) {
    throw InputError("the header of this MATLAB file is {}", mark.empty() ? "cut short" : "damaged at byte 124");
  }
  return startsAsMat4(start) ? std::optional(MatVersion::V4) : std::nullopt;
}

std::vector<MatEntry> scanMat(const std::filesystem::path& path, MatVersion version, Progress& progress) {
  FileSource source(path);
  return version == MatVersion::V4 ? scanMat4(source, progress) : scanMat5(source, progress);
}

std::vector<MatEntry> scanInTurn(ByteSource& source, std::uint64_t offset, Progress& progress,
                                 const std::function<void(MatEntry&)>& scanOne) {
  const std::uint64_t size = offset + source.remaining();
  std::vector<MatEntry> entries;
  while (source.remaining() > 0) {
    const std::uint64_t start = size - source.remaining();
    progress.report("Checking", static_cast<double>(start) / size);
    MatEntry& entry = entries.emplace_back();
    const auto place = [&] {
      return fmt::format("variable {} at byte {}", entry.name.empty() ? std::to_string(entries.size()) : entry.name,
                         start);
    };
    try {
      scanOne(entry);
    } catch (const InputError& error) {
      throw InputError("{}: {}", place(), error.what());  // the scan may have found the name by now
    }
    entry.place = place();
  }
  return entries;
}

}  // namespace pdscope
