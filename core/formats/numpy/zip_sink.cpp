#include "core/formats/numpy/zip_sink.h"

#include <cerrno>

namespace pdscope {

ZipHandle ZipSink::open() {
  const auto callback = [](void* sink, void* data, zip_uint64_t length, zip_source_cmd_t command) {
    return static_cast<ZipSink*>(sink)->serve(data, length, command);
  };
  zip_source_t* source = zip_source_function_create(callback, this, nullptr);
  ZipHandle archive(source ? zip_open_from_source(source, ZIP_CREATE | ZIP_TRUNCATE, nullptr) : nullptr, zip_discard);
  if (!archive) zip_source_free(source);
  return archive;
}

zip_int64_t ZipSink::checked(zip_int64_t result) {
  if (file_) return result;
  zip_error_set(&error_, ZIP_ER_WRITE, errno);
  return -1;
}

zip_int64_t ZipSink::serve(void* data, zip_uint64_t length, zip_source_cmd_t command) {
  switch (command) {
    case ZIP_SOURCE_SUPPORTS:
      return ZIP_SOURCE_SUPPORTS_WRITABLE;
    case ZIP_SOURCE_STAT:
      zip_stat_init(static_cast<zip_stat_t*>(data));
      return sizeof(zip_stat_t);
    case ZIP_SOURCE_WRITE:
      file_.write(static_cast<const char*>(data), static_cast<std::streamsize>(length));
      return checked(static_cast<zip_int64_t>(length));
    case ZIP_SOURCE_TELL_WRITE:
      return checked(file_.tellp());
    case ZIP_SOURCE_SEEK_WRITE: {
      const auto& [offset, whence] = *static_cast<const zip_source_args_seek_t*>(data);
      file_.seekp(offset, whence == SEEK_SET ? std::ios::beg : (whence == SEEK_CUR ? std::ios::cur : std::ios::end));
      return checked(0);
    }
    case ZIP_SOURCE_COMMIT_WRITE:
      file_.close();
      return checked(0);
    case ZIP_SOURCE_ERROR:
      return zip_error_to_data(&error_, data, length);
    default:
      return 0;
  }
}

}  // namespace pdscope
