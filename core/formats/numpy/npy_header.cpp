#include "core/formats/numpy/npy_header.h"

#include <fmt/ranges.h>

#include <charconv>
#include <set>

#include "core/arrays/array.h"
#include "core/base/error.h"

namespace pdscope {
namespace {

[[noreturn]] void refuseHeader() { throw InputError("the NumPy header is damaged"); }

/// Reads the part of Python's syntax that a header uses.
class LiteralReader {
 public:
  explicit LiteralReader(std::string_view text) : rest_(text) {}

  bool accept(std::string_view token) {
    skipSpaces();
    if (!rest_.starts_with(token)) return false;
    rest_.remove_prefix(token.size());
    return true;
  }

  void expect(std::string_view token) {
    if (!accept(token)) refuseHeader();
  }

  std::string_view string() {
    const char quote = accept("'") ? '\'' : '"';
    if (quote == '"') expect("\"");
    const std::size_t end = rest_.find(quote);
    if (end == std::string_view::npos) refuseHeader();
    const std::string_view text = rest_.substr(0, end);
    rest_.remove_prefix(end + 1);
    return text;
  }

  bool boolean() {
    if (accept("True")) return true;
    expect("False");
    return false;
  }

  Indices sizes() {
    Indices values;
    expect("(");
    while (!accept(")")) {
      Index value = 0;
      const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
      if (error != std::errc() || value < 0) refuseHeader();
      rest_.remove_prefix(end - rest_.data());
      values.push_back(value);
      accept("L");  // Python 2's mark of a long integer
      accept(",");
    }
    return values;
  }

 private:
  void skipSpaces() { rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t\r\n"), rest_.size())); }

  std::string_view rest_;
};

/// `type` is such as "<f8", "|O" or "<M8[ns]".
void setType(NpyHeader& header, std::string_view type) {
  header.bigEndian = type.starts_with('>');
  if (type.find_first_of("<>|=") == 0) type.remove_prefix(1);
  if (type.empty()) refuseHeader();
  header.kind = type.front();
  header.itemSize = 0;
  std::from_chars(type.data() + 1, type.data() + type.size(), header.itemSize);
  if (header.itemSize < 0) refuseHeader();
}

NpyHeader parseDictionary(std::string_view text) {
  NpyHeader header;
  LiteralReader reader(text);
  std::set<std::string_view> keys;
  reader.expect("{");
  while (!reader.accept("}")) {
    const std::string_view key = reader.string();
    keys.insert(key);
    reader.expect(":");
    if (key == "descr") {
      if (reader.accept("[")) return {.kind = 'V'};
      setType(header, reader.string());
    } else if (key == "fortran_order") {
      header.fortranOrder = reader.boolean();
    } else if (key == "shape") {
      header.shape = reader.sizes();
    } else {
      refuseHeader();
    }
    reader.accept(",");
  }
  if (keys.size() != 3) refuseHeader();
  requireCountable(header.shape);
  return header;
}

}  // namespace

NpyHeader NpyHeader::read(ByteSource& source) {
  if (source.readString(kNpyMagic.size()) != kNpyMagic) throw InputError("this does not begin as a NumPy array does");
  std::array<std::uint8_t, 2> version{};
  source.read(version.data(), version.size());
  if (version[0] < 1 || version[0] > 3) {
    throw InputError("NumPy format {}.{} is unknown; formats 1 to 3 can be read", version[0], version[1]);
  }
  std::uint32_t length = 0;
  source.read(&length, version[0] == 1 ? 2 : 4);
  return parseDictionary(source.readString(length));
}

std::string NpyHeader::bytes() const {
  constexpr std::size_t kAlignment = 64;
  constexpr std::size_t kPrefixSize = kNpyMagic.size() + 4;
  std::string text = fmt::format("{{'descr': '{}{}{}', 'fortran_order': {}, 'shape': ({}{}), }}",
                                 kind == 'S' ? '|' : (bigEndian ? '>' : '<'), kind, itemSize,
                                 fortranOrder && shape.size() > 1 ? "True" : "False", fmt::join(shape, ", "),
                                 shape.size() == 1 ? "," : "");
  text.append(kAlignment - 1 - (kPrefixSize + text.size()) % kAlignment, ' ');
  text += '\n';
  const std::string versionAndLength{1, 0, static_cast<char>(text.size() % 256), static_cast<char>(text.size() / 256)};
  return std::string(kNpyMagic) + versionAndLength + text;
}

}  // namespace pdscope
