#include "core/io/mps/mps_lines.h"

#include <array>

#include "core/base/error.h"

namespace pdscope {
namespace {

constexpr std::string_view kBlanks = " \t\f\x1a";

std::string_view withoutBlanks(std::string_view text) {
  text.remove_prefix(std::min(text.size(), text.find_first_not_of(kBlanks)));
  return text.substr(0, text.find_last_not_of(kBlanks) + 1);
}

}  // namespace

std::vector<std::string_view> MpsLine::words() const {
  std::vector<std::string_view> found;
  for (std::string_view rest = withoutBlanks(text); !rest.empty();
       rest = withoutBlanks(rest.substr(found.back().size()))) {
    found.push_back(rest.substr(0, rest.find_first_of(kBlanks)));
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
    const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
    text.remove_prefix(line.size());
    text.remove_prefix(std::min<std::size_t>(text.size(), text.starts_with("\r\n") ? 2 : 1));
    if (!withoutBlanks(line).empty() && line.front() != '*')
      lines.push_back({line.substr(0, line.find_last_not_of(kBlanks) + 1), number});
  }
  return lines;
}

}  // namespace pdscope
