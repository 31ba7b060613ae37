#include "core/base/text.h"

#include <fmt/format.h>

namespace pdscope {

std::string lowerCase(std::string_view text) {
  std::string lower(text);
  for (char& character : lower) {
    if (character >= 'A' && character <= 'Z') character += 'a' - 'A';
  }
  return lower;
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t kLongest = 40;
  std::size_t size = std::min(text.size(), kLongest);
  while (size > 0 && size < text.size() && (text[size] & 0xC0) == 0x80) --size;  // not inside a UTF-8 character
  std::string shown(text.substr(0, size));
  std::erase(shown, '\xFF');  // no part of UTF-8 text; the readers of workbooks mark numbers with it
  std::ranges::replace_if(
      shown, [](unsigned char character) { return character < ' '; }, ' ');
  return fmt::format("\"{}{}\"", shown, size < text.size() ? "…" : "");
}

std::string counted(Index count, std::string_view noun) {
  return fmt::format("{} {}{}", withThousands(count), noun, count == 1 ? "" : "s");
}

std::string withThousands(Index count) { return fmt::format("{}", fmt::group_digits(count)); }

std::string_view withoutOuterSpace(std::string_view text) {
  constexpr std::string_view kSpaces = " \t\r\n";
  text.remove_prefix(std::min(text.find_first_not_of(kSpaces), text.size()));
  return text.substr(0, text.find_last_not_of(kSpaces) + 1);
}

}  // namespace pdscope
