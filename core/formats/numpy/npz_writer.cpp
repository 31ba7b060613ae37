#include <ctime>

#include "core/base/error.h"
#include "core/formats/atomic_file.h"
#include "core/formats/disk_flush.h"
#include "core/formats/numpy/archive_members.h"
#include "core/formats/numpy/npz.h"
#include "core/formats/numpy/zip_sink.h"

namespace pdscope {
namespace {

/// What the members of one archive share while libzip pulls their bytes.
struct Transfer {
  Progress& progress;
  double totalBytes = 0;
  double doneBytes = 0;
  std::exception_ptr failure = nullptr;  ///< kept here because it must not unwind through C
};

struct Feed {
  NpyStream& stream;
  Transfer& transfer;
};

/// A fixed date makes equal data give equal files. Zip stores local time.
std::time_t fixedDate() {
  std::tm date{};
  date.tm_year = 80;
  date.tm_mday = 1;
  date.tm_hour = 12;
  date.tm_isdst = -1;
  return std::mktime(&date);
}

zip_int64_t pull(Feed& feed, std::span<char> out) {
  Transfer& transfer = feed.transfer;
  try {
    transfer.progress.report("Writing", transfer.doneBytes / transfer.totalBytes);
  } catch (const Interrupted&) {
    transfer.failure = std::current_exception();
    return -1;
  }
  const auto count = static_cast<zip_int64_t>(feed.stream.read(out));
  transfer.doneBytes += static_cast<double>(count);
  return count;
}

zip_int64_t serve(void* state, void* data, zip_uint64_t length, zip_source_cmd_t command) {
  Feed& feed = *static_cast<Feed*>(state);
  switch (command) {
    case ZIP_SOURCE_SUPPORTS:
      return ZIP_SOURCE_SUPPORTS_READABLE;
    case ZIP_SOURCE_OPEN:
      feed.stream.rewind();
      return 0;
    case ZIP_SOURCE_READ:
      return pull(feed, {static_cast<char*>(data), length});
    case ZIP_SOURCE_STAT: {
      auto* entry = static_cast<zip_stat_t*>(data);
      zip_stat_init(entry);
      entry->size = feed.stream.size();
      entry->mtime = fixedDate();
      entry->valid = ZIP_STAT_SIZE | ZIP_STAT_MTIME;
      return sizeof(zip_stat_t);
    }
    case ZIP_SOURCE_ERROR: {
      const zip_error_t cancelled{ZIP_ER_CANCELLED, 0, nullptr};
      return zip_error_to_data(&cancelled, data, length);
    }
    default:
      return 0;
  }
}

bool addMember(zip_t* archive, const std::string& name, Feed& feed) {
  zip_source_t* source = zip_source_function(archive, serve, &feed);
  if (!source) return false;
  const zip_int64_t index = zip_file_add(archive, (name + ".npy").c_str(), source, ZIP_FL_ENC_GUESS);
  if (index < 0) {
    zip_source_free(source);
    return false;
  }
  // Measured numbers hardly compress, and deflating them is many times slower than the disk.
  return zip_set_file_compression(archive, index, ZIP_CM_STORE, 0) == 0;
}

}  // namespace

void writeNpz(const std::filesystem::path& path, const std::vector<Array>& arrays, Progress& progress) {
  AtomicFile file(path);
  std::vector<ArchiveMember> members = splitIntoMembers(arrays, progress);
  Transfer transfer{progress};
  std::vector<Feed> feeds;
  feeds.reserve(members.size());  // libzip keeps pointers to them

  ZipSink sink(file.draftPath());
  ZipHandle archive = sink.open();
  if (!archive) throw std::bad_alloc();
  const auto require = [&](bool succeeded) {
    if (transfer.failure) std::rethrow_exception(transfer.failure);
    if (!succeeded) throw InputError("cannot write {}: {}", path.string(), zip_strerror(archive.get()));
  };
  for (ArchiveMember& member : members) {
    if (zip_name_locate(archive.get(), (member.name + ".npy").c_str(), 0) >= 0) {
      throw InputError("cannot write {}: two arrays are called {}", path.string(), member.name);
    }
    transfer.totalBytes += static_cast<double>(member.stream.size());
    feeds.push_back({member.stream, transfer});
    require(addMember(archive.get(), member.name, feeds.back()));
  }
  const std::string comment = archiveMark();
  require(zip_set_archive_comment(archive.get(), comment.data(), comment.size()) == 0);
  const bool closed = zip_close(archive.get()) == 0;
  if (closed) std::ignore = archive.release();  // zip_close has freed it
  require(closed);
  flushInSteps(file.draftPath(), path, progress);
  file.commit();
}

}  // namespace pdscope
