#pragma once

#include <filesystem>
#include <string>

namespace pdscope {

/// `FILE` or `FILE:NAME`.
struct ArrayLocation {
  std::filesystem::path path;
  std::string name;  ///< empty for the file's only array

  /// A colon separates a name only when the whole text is not itself an existing file.
  static ArrayLocation parse(const std::string& text);
  std::string text() const { return name.empty() ? path.string() : path.string() + ":" + name; }
  bool operator==(const ArrayLocation&) const = default;
};

}  // namespace pdscope
