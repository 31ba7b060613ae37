#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <tiffio.h>

namespace pdscope {

/// An open TIFF, whose errors are kept and not printed.
class TiffFile {
 public:
  TiffFile(const std::filesystem::path& path, const char* mode);
  TiffFile(const TiffFile&) = delete;
  TiffFile& operator=(const TiffFile&) = delete;

  TIFF* get() const { return file_.get(); }
  /// Throws an InputError with libtiff's first complaint unless `holds`.
  void require(bool holds) const;

  void forgetComplaint() { complaint_.clear(); }

  template <class Value>
  Value field(std::uint32_t tag, Value otherwise) const {
    TIFFGetField(get(), tag, &otherwise);
    return otherwise;
  }

 private:
  std::string complaint_;
  std::unique_ptr<TIFF, decltype(&TIFFClose)> file_{nullptr, TIFFClose};
};

}  // namespace pdscope
