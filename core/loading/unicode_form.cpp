#include "core/loading/unicode_form.h"

#include <algorithm>
#include <unicode/normalizer2.h>

namespace pdscope {

std::string composedForm(const std::string& text) {
  if (std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; })) return text;
  UErrorCode status = U_ZERO_ERROR;
  const icu::Normalizer2* normalizer = icu::Normalizer2::getNFCInstance(status);
  std::string composed;
  icu::StringByteSink<std::string> sink(&composed);
  if (normalizer != nullptr) normalizer->normalizeUTF8(0, text, sink, nullptr, status);
  if (status > U_ZERO_ERROR) return text;
  return composed;
}

}  // namespace pdscope
