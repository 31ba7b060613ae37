#pragma once

#include <filesystem>
#include <string_view>

namespace pdscope {

/// Throws an InputError with the cause when `path` could not be written, without touching it.
void requireWritable(const std::filesystem::path& path);

/// Replaces `path` with `bytes`, or leaves it as it was.
void writeAtomically(const std::filesystem::path& path, std::string_view bytes);

/// A draft beside the target, which takes the target's place on commit() and is removed otherwise.
/// A symbolic link is followed, and a file that is replaced passes on its permissions.
class AtomicFile {
 public:
  explicit AtomicFile(std::filesystem::path path);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  ~AtomicFile();

  void append(std::string_view bytes);
  /// For a library that writes by name, in place of append().
  const std::filesystem::path& draftPath() const { return draft_; }
  void commit();

 private:
  std::filesystem::path path_;    ///< as the user gave it, for messages
  std::filesystem::path target_;  ///< with links followed
  std::filesystem::path draft_;
  int descriptor_ = -1;
};

}  // namespace pdscope
