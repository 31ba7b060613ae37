#include "core/formats/tiff/tiff_file.h"

#include <array>
#include <cstdarg>
#include <fstream>

#include "core/base/error.h"
#include "core/base/memory.h"
#include "core/formats/text_encoding.h"
#include "core/formats/tiff/tiff.h"

namespace pdscope {

TiffFile::TiffFile(const std::filesystem::path& path, const char* mode) {
  const std::unique_ptr<TIFFOpenOptions, decltype(&TIFFOpenOptionsFree)> options(TIFFOpenOptionsAlloc(),
                                                                                 TIFFOpenOptionsFree);
  const auto keep = [](TIFF* /*file*/, void* kept, const char* /*module*/, const char* format, va_list values) {
    std::array<char, 256> text{};
    std::vsnprintf(text.data(), text.size(), format, values);
    if (auto& complaint = *static_cast<std::string*>(kept); complaint.empty()) complaint = text.data();
    return 1;
  };
  TIFFOpenOptionsSetErrorHandlerExtR(options.get(), keep, &complaint_);
  TIFFOpenOptionsSetWarningHandlerExtR(
      options.get(), [](TIFF*, void*, const char*, const char*, va_list) { return 1; }, nullptr);
  TIFFOpenOptionsSetMaxSingleMemAlloc(options.get(), static_cast<tmsize_t>(std::max(availableBytes() / 2, 32e6)));
  file_.reset(TIFFOpenExt(path.c_str(), mode, options.get()));
  require(file_ != nullptr);
}

void TiffFile::require(bool holds) const {
  if (!holds)
    throw InputError("the TIFF is damaged, cut short or of an unknown kind{}",
                     complaint_.empty() ? "" : " (" + complaint_ + ")");
}

bool isTiff(const std::filesystem::path& path) {
  if (std::error_code ignored; !is_regular_file(path, ignored)) return false;
  std::string start(4, ' ');
  std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  using namespace std::string_view_literals;
  return start == "II*\0"sv || start == "MM\0*"sv || start == "II+\0"sv || start == "MM\0+"sv;
}

bool isTiffName(const std::filesystem::path& path) {
  const std::string extension = lowerCase(path.extension().string());
  return extension == ".tif" || extension == ".tiff";
}

}  // namespace pdscope
