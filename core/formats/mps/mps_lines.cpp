#include "core/formats/mps/mps_lines.h"

#include <algorithm>
#include <array>

#include "core/base/error.h"

namespace pdscope {
namespace {

// Faster than find_first_of, which calls memchr for each character.
constexpr auto kIsBlank = [](char c) { return c == ' ' || c == '\t' || c == '\f' || c == '\x1a'; };

std::string_view withoutLastBlanks(std::string_view text) {
  while (!text.empty() && kIsBlank(text.back())) text.remove_suffix(1);
  return text;
}

std::string_view withoutBlanks(std::string_view text) {
  return withoutLastBlanks({std::ranges::find_if_not(text, kIsBlank), text.end()});
}

}  // namespace

std::vector<std::string_view> MpsLine::words() const {
  std::vector<std::string_view> found;
  found.reserve(5);
  for (std::string_view rest = withoutBlanks(text); !rest.empty();
       rest = withoutBlanks(rest.substr(found.back().size()))) {
    found.emplace_back(rest.begin(), std::ranges::find_if(rest, kIsBlank));
  }
  return found;
}

std::vector<std::string_view> MpsLine::fixedFields() const {
  constexpr std::array<std::pair<std::size_t, std::size_t>, 6> kFields{
      {{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}}};
  const auto part = [&](std::size_t from, std::size_t to) {
    return withoutBlanks(text.substr(std::min(from, text.size()), to - from));
  };
  std::vector<std::string_view> found;
  bool stray = text.size() > kFields.back().second;
  for (std::size_t last = 0; const auto& [from, to] : kFields) {
    stray = stray || !part(std::exchange(last, to), from).empty();
    if (!part(from, to).empty()) found.push_back(part(from, to));
  }
  if (stray) throw InputError("this does not keep to the columns of the fixed format, which names with spaces need");
  return found;
}

std::vector<MpsLine> mpsLines(std::string_view text, std::size_t most) {
  std::vector<MpsLine> lines;
  for (Index number = 1; !text.empty() && lines.size() < most; ++number) {
    const std::string_view line(text.begin(),
                                std::ranges::find_if(text, [](char c) { return c == '\r' || c == '\n'; }));
    text.remove_prefix(line.size());
    text.remove_prefix(std::min<std::size_t>(text.size(), text.starts_with("\r\n") ? 2 : 1));
    if (!withoutBlanks(line).empty() && line.front() != '*') lines.push_back({withoutLastBlanks(line), number});
  }
  return lines;
}

}  // namespace pdscope
