#include "core/formats/byte_source.h"

#include "core/base/error.h"
#include "core/base/memory.h"

namespace pdscope {
namespace {

constexpr std::string_view kCutShort = "the data ends too early; it may have been cut short in copying";

std::uint64_t sizeOfFile(const std::filesystem::path& path) {
  std::error_code error;
  const auto status = std::filesystem::status(path, error);
  if (error) throw InputError("{}", error.message());
  if (is_directory(status)) throw InputError("this is a folder, not a file");
  if (!is_regular_file(status)) throw InputError("this is a device or a pipe; save its data as a file first");
  const std::uint64_t size = std::filesystem::file_size(path, error);
  if (error) throw InputError("{}", error.message());
  return size;
}

}  // namespace

void ByteSource::read(void* out, std::size_t count) {
  if (count == 0) return;
  if (count > remaining_ || fetch(static_cast<char*>(out), count) != count) throw InputError("{}", kCutShort);
  remaining_ -= count;
}

std::string ByteSource::readString(std::size_t count) {
  if (count > remaining_) throw InputError("{}", kCutShort);
  requireMemory(static_cast<double>(count), "the text");
  std::string bytes(count, '\0');
  read(bytes.data(), count);
  return bytes;
}

std::string ByteSource::readAll(Progress& progress) {
  constexpr std::size_t kStep = 1 << 20;
  requireMemory(static_cast<double>(remaining_), "the text");
  std::string bytes;
  bytes.reserve(remaining_);
  preferHugePages(bytes.data(), bytes.capacity());
  while (remaining_ > 0) {
    progress.report("Reading", static_cast<double>(bytes.size()) / bytes.capacity());
    const std::size_t count = std::min<std::uint64_t>(remaining_, kStep);
    bytes.resize(bytes.size() + count);
    read(&bytes[bytes.size() - count], count);
  }
  return bytes;
}

void ByteSource::skip(std::uint64_t count, const Progress& progress) {
  constexpr std::uint64_t kPage = 1 << 12;
  constexpr std::uint64_t kStep = 1 << 16;
  if (count > remaining_) throw InputError("{}", kCutShort);
  const std::uint64_t end = remaining_ - count;
  if (count > kPage && seekAhead(count)) remaining_ = end;
  while (remaining_ > end) {
    progress.checkpoint();
    readString(std::min(remaining_ - end, kStep));
  }
}

FileSource::FileSource(const std::filesystem::path& path)
    : ByteSource(sizeOfFile(path)), file_(path, std::ios::binary) {
  if (!file_) throw InputError("{}", std::generic_category().message(errno));
}

std::size_t FileSource::fetch(char* out, std::size_t count) {
  file_.read(out, static_cast<std::streamsize>(count));
  if (file_.bad()) throw InputError("{}", std::generic_category().message(errno));
  return file_.gcount();
}

bool FileSource::seekAhead(std::uint64_t count) {
  return file_.seekg(static_cast<std::streamoff>(count), std::ios::cur).good();
}

}  // namespace pdscope
