#pragma once

#include <zip.h>

#include <memory>
#include <string>

namespace pdscope {

/// An open archive, whose changes are dropped unless it is released to zip_close.
using ZipHandle = std::unique_ptr<zip_t, decltype(&zip_discard)>;

inline std::string zipErrorText(int code) {
  zip_error_t error;
  zip_error_init_with_code(&error, code);
  std::string text = zip_error_strerror(&error);
  zip_error_fini(&error);
  return text;
}

}  // namespace pdscope
