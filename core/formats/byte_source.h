#pragma once

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <string>

#include "core/base/progress.h"

namespace pdscope {

/// Bytes that are read once from the front, and whose number is known beforehand.
/// Errors do not name the file: readFile adds that.
class ByteSource {
 public:
  virtual ~ByteSource() = default;

  std::uint64_t remaining() const { return remaining_; }
  /// Exactly `count` bytes, or an InputError.
  void read(void* out, std::size_t count);
  std::string readString(std::size_t count);
  /// All that remains.
  std::string readAll(Progress& progress);
  void skip(std::uint64_t count, const Progress& progress);

 protected:
  explicit ByteSource(std::uint64_t size) : remaining_(size) {}

 private:
  /// Returns the number of bytes read, which is less than `count` only at the end.
  virtual std::size_t fetch(char* out, std::size_t count) = 0;
  /// Passes over bytes without reading them, where that is possible.
  virtual bool seekAhead(std::uint64_t /*count*/) { return false; }

  std::uint64_t remaining_;
};

class FileSource final : public ByteSource {
 public:
  explicit FileSource(const std::filesystem::path& path);

 private:
  std::size_t fetch(char* out, std::size_t count) override;
  bool seekAhead(std::uint64_t count) override;

  std::ifstream file_;
};

}  // namespace pdscope
