#pragma once

#include <filesystem>
#include <fstream>

#include "core/formats/numpy/zip_handle.h"

namespace pdscope {

/// Lets libzip write straight into an existing, empty file. Given a name, it would rename a draft of its own over
/// that file, and on ext4 such a rename waits for the disk, with no way to cancel.
class ZipSink {
 public:
  explicit ZipSink(const std::filesystem::path& path) : file_(path, std::ios::binary | std::ios::in) {}

  /// A new archive, which must not outlive the sink. Null when there is no memory for it.
  ZipHandle open();

 private:
  zip_int64_t serve(void* data, zip_uint64_t length, zip_source_cmd_t command);
  /// `result`, or -1 when the file has failed.
  zip_int64_t checked(zip_int64_t result);

  std::ofstream file_;
  zip_error_t error_{};
};

}  // namespace pdscope
