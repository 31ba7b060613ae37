#include "core/formats/disk_flush.h"

#include <cstdio>
#include <fcntl.h>

#include "core/base/error.h"

namespace pdscope {

void flushInSteps([[maybe_unused]] const std::filesystem::path& draft,
                  [[maybe_unused]] const std::filesystem::path& shownAs, Progress& progress) {
#ifdef SYNC_FILE_RANGE_WRITE
  constexpr off_t kStep = 4 << 20;
  constexpr unsigned kAndWait = SYNC_FILE_RANGE_WAIT_BEFORE | SYNC_FILE_RANGE_WRITE | SYNC_FILE_RANGE_WAIT_AFTER;
  std::error_code ignored;
  const auto size = static_cast<off_t>(std::filesystem::file_size(draft, ignored));
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(draft.c_str(), "r+e"), std::fclose);
  for (off_t at = 0; file && at + kStep < size; at += kStep) {
    progress.report("Saving to disk", static_cast<double>(at) / static_cast<double>(size));
    // The system reports a failed write only once, so it must not be left for fsync to find.
    if (sync_file_range(fileno(file.get()), at, kStep, kAndWait) != 0 && errno != ENOSYS && errno != EINVAL) {
      throw InputError("cannot write {}: {}", shownAs.string(), std::generic_category().message(errno));
    }
  }
#endif
  progress.checkpoint();
}

}  // namespace pdscope
