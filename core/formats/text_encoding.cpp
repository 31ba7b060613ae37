#include "core/formats/text_encoding.h"

#include <algorithm>
#include <array>
#include <iconv.h>

#include "core/base/error.h"
#include "core/base/memory.h"

namespace pdscope {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kUtf8Mark = "\xEF\xBB\xBF";

/// The name of a UTF-16 or UTF-32 encoding, or null.
const char* wideEncodingOf(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  // Without a mark, UTF-16 shows in the zero byte that goes with each digit.
  const std::string_view start = bytes.substr(0, 4096);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < start.size(); ++i) zeros[i % 2] += start[i] == '\0' ? 1 : 0;
  if (zeros[1] > start.size() / 4 && zeros[0] <= zeros[1] / 16) return "UTF-16LE";
  if (zeros[0] > start.size() / 4 && zeros[1] <= zeros[0] / 16) return "UTF-16BE";
  return nullptr;
}

/// Whether any byte passes `test`.
template <class Test>
bool anyByte(std::string_view bytes, const Progress& progress, Test test) {
  constexpr std::size_t kStep = 1 << 20;
  for (std::size_t at = 0; at < bytes.size(); at += kStep) {
    progress.checkpoint();
    unsigned char found = 0;  // without an early exit, the loop is vectorised
    for (const char byte : bytes.substr(at, kStep)) found |= test(byte);
    if (found != 0) return true;
  }
  return false;
}

}  // namespace

std::optional<std::string> recode(std::string_view bytes, const char* from, const char* to, const Progress& progress) {
  requireMemory(2.0 * static_cast<double>(bytes.size()), "decoding the text");
  iconv_t opened = iconv_open(to, from);
  if (reinterpret_cast<std::intptr_t>(opened) == -1) return std::nullopt;
  const std::unique_ptr<std::remove_pointer_t<iconv_t>, int (*)(iconv_t)> converter(opened, iconv_close);
  std::string text;
  text.reserve(bytes.size());
  std::array<char, 1 << 14> chunk{};
  char* in = const_cast<char*>(bytes.data());  // iconv only reads it
  for (std::size_t left = bytes.size(); left > 0;) {
    progress.checkpoint();
    char* out = chunk.data();
    std::size_t room = chunk.size();
    if (iconv(converter.get(), &in, &left, &out, &room) == SIZE_MAX && errno != E2BIG) return std::nullopt;
    text.append(chunk.data(), out);
  }
  return text;
}

bool isWideText(std::string_view bytes) { return wideEncodingOf(bytes) != nullptr; }

std::string decodeText(std::string bytes, std::vector<std::string>& notes, const Progress& progress) {
  if (const char* encoding = wideEncodingOf(bytes)) {
    auto text = toUtf8(bytes, encoding, progress);
    if (!text) throw InputError("this begins as {} text, but is damaged or cut short", encoding);
    bytes = std::move(*text);
    notes.push_back(fmt::format("The text is {}.", encoding));
  }
  if (anyByte(bytes, progress, [](char byte) { return byte == 0; })) {
    throw InputError(
        "this is binary data of an unknown kind. pdscope reads text tables, .xlsx and .ods workbooks, NumPy, MATLAB, "
        "Matrix Market, MPS and LIBSVM files, PNG, JPEG, TIFF and BMP pictures, and WAV, FLAC, Ogg and AIFF sound");
  }
  while (bytes.starts_with(kUtf8Mark)) bytes.erase(0, kUtf8Mark.size());
  if (bytes.ends_with('\x1A')) bytes.pop_back();  // the end-of-file mark of DOS
  const bool ascii = !anyByte(bytes, progress, [](unsigned char byte) { return byte >= 0x80; });
  if (ascii || toUtf8(bytes, "UTF-8", progress)) return bytes;
  // Digits are the same in all code pages, so a wrong guess can only misspell names.
  for (const char* encoding : {"Windows-1252", "ISO-8859-1"}) {
    if (auto text = toUtf8(bytes, encoding, progress)) {
      notes.push_back(fmt::format("The text is not UTF-8 and was read as {}; names may be misspelt.", encoding));
      return std::move(*text);
    }
  }
  throw InputError("the text is in an unknown encoding. Save it as UTF-8");
}

}  // namespace pdscope
