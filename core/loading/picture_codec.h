#pragma once

#include "core/arrays/signal.h"

namespace pdscope {

/// Reads and writes PNG, JPEG and BMP. The core has no library for them, so it is handed one; this one refuses.
class PictureCodec {
 public:
  virtual ~PictureCodec() = default;

  /// Grey or colour. Fully transparent pixels are missing.
  virtual Signal read(const std::filesystem::path& path, std::vector<std::string>& /*notes*/) const { refuse(path); }
  /// Atomically, in the format of the extension.
  virtual void write(const std::filesystem::path& path, const Signal& /*picture*/) const { refuse(path); }

 private:
  [[noreturn]] static void refuse(const std::filesystem::path& path) {
    throw InputError("{}: this program neither reads nor writes pictures", path.string());
  }
};

}  // namespace pdscope
