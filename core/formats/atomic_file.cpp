#include "core/formats/atomic_file.h"

#include <fcntl.h>
#include <random>
#include <sys/stat.h>
#include <unistd.h>
#include <utility>

#include "core/base/error.h"

namespace pdscope {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void refuse(const fs::path& path, std::string_view cause) {
  throw InputError("cannot write {}: {}", path.string(), cause);
}

[[noreturn]] void refuseWithErrno(const fs::path& path) { refuse(path, std::generic_category().message(errno)); }

/// Unlike fs::canonical, this also follows a link to a file that does not exist yet.
fs::path followLinks(const fs::path& path) {
  constexpr int kMostLinks = 40;
  fs::path target = path;
  std::error_code error;
  for (int links = 0; fs::is_symlink(target, error); ++links) {
    if (links == kMostLinks) refuse(path, "its symbolic links form a loop");
    target = target.parent_path() / fs::read_symlink(target, error);
  }
  return target;
}

fs::path folderOf(const fs::path& path) { return path.has_parent_path() ? path.parent_path() : "."; }

}  // namespace

void requireWritable(const fs::path& path) {
  if (path.empty()) throw InputError("the name of the file to write is empty");
  if (struct stat status{}; stat(path.c_str(), &status) == 0) {
    if (S_ISDIR(status.st_mode)) refuse(path, "it is a folder");
    if (!S_ISREG(status.st_mode)) refuse(path, "it is a device or a pipe, not a file");
    if (access(path.c_str(), W_OK) != 0) refuseWithErrno(path);
  } else if (errno != ENOENT) {
    refuseWithErrno(path);
  }
  const fs::path folder = folderOf(followLinks(path));
  if (access(folder.c_str(), W_OK | X_OK) == 0) return;
  if (errno == ENOENT) refuse(path, fmt::format("the folder {} does not exist", folder.string()));
  refuseWithErrno(path);
}

void writeAtomically(const fs::path& path, std::string_view bytes) {
  AtomicFile file(path);
  file.append(bytes);
  file.commit();
}

AtomicFile::AtomicFile(fs::path path) : path_(std::move(path)), target_(followLinks(path_)) {
  requireWritable(path_);
  // The draft of a private file must be private too.
  struct stat old {};
  const mode_t mode = stat(target_.c_str(), &old) == 0 ? (old.st_mode & 0666) | 0600 : 0666;
  do {
    draft_ = folderOf(target_) / fmt::format(".pdscope-{:08x}.part", std::random_device()());
    descriptor_ = open(draft_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
  } while (descriptor_ < 0 && errno == EEXIST);
  if (descriptor_ < 0) refuseWithErrno(path_);
}

AtomicFile::~AtomicFile() {
  if (descriptor_ >= 0) close(descriptor_);
  if (!draft_.empty()) unlink(draft_.c_str());
}

void AtomicFile::append(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor_, bytes.data(), bytes.size());
    if (written >= 0) {
      bytes.remove_prefix(written);
    } else if (errno != EINTR) {
      refuseWithErrno(path_);
    }
  }
}

void AtomicFile::commit() {
  // A late failure, such as a network disk's quota, is told only to descriptors that were open at the time.
  if (fsync(descriptor_) != 0) refuseWithErrno(path_);
  // Opened anew, because a library that writes by name may have replaced the draft.
  if (close(std::exchange(descriptor_, -1)) != 0) refuseWithErrno(path_);
  descriptor_ = open(draft_.c_str(), O_WRONLY | O_CLOEXEC);
  if (descriptor_ < 0) refuseWithErrno(path_);
  // Some file systems have no permissions to set, which is no reason to lose the data.
  if (struct stat old{}; stat(target_.c_str(), &old) == 0) fchmod(descriptor_, old.st_mode & 0777);
  if (fsync(descriptor_) != 0 || rename(draft_.c_str(), target_.c_str()) != 0) refuseWithErrno(path_);
  draft_.clear();
}

}  // namespace pdscope
