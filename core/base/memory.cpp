#include "core/base/memory.h"

#include <fstream>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include "core/base/error.h"

namespace pdscope {
namespace {

double numberAfter(const std::filesystem::path& path, std::string_view key, double fallback) {
  std::ifstream file(path);
  for (std::string word; !key.empty() && file >> word && word != key;) {
  }
  double number = 0;
  return file >> number ? number : fallback;
}

}  // namespace

double roomInControlGroups(const std::filesystem::path& root, double resident) {
  double room = kInfinity;
  std::ifstream groups(root / "proc/self/cgroup");
  // A line is such as 0::/a/b, or in version 1 4:memory:/a/b.
  for (std::string line; std::getline(groups, line);) {
    const std::size_t first = line.find(':');
    const std::size_t second = line.find(':', first + 1);
    if (second == std::string::npos) continue;
    const bool isVersion1 = line.substr(first, second - first).find("memory") != std::string::npos;
    if (!isVersion1 && second != first + 1) continue;
    const std::filesystem::path mount = root / (isVersion1 ? "sys/fs/cgroup/memory" : "sys/fs/cgroup");
    // In a container the mount is the group itself, and the folders below it are absent.
    for (auto group = std::filesystem::path(line.substr(second + 1)).relative_path();; group = group.parent_path()) {
      const double limit =
          numberAfter(mount / group / (isVersion1 ? "memory.limit_in_bytes" : "memory.max"), "", kInfinity);
      if (limit < kInfinity)
        room = std::min(room, limit - std::max(resident, numberAfter(mount / group / "memory.stat",
                                                                     isVersion1 ? "total_rss" : "anon", 0)));
      if (group.empty()) break;
    }
  }
  return room;
}

double availableBytes() {
  const double physical = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  double bytes = 1024 * numberAfter("/proc/meminfo", "MemAvailable:", physical / 1024);
  const double resident = 1024 * numberAfter("/proc/self/status", "RssAnon:", 0);
  bytes = std::min(bytes, roomInControlGroups("/", resident));
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
    bytes =
        std::min(bytes, static_cast<double>(limit.rlim_cur) - 1024 * numberAfter("/proc/self/status", "VmSize:", 0));
  }
  return std::max(bytes, 0.0);
}

std::string formatBytes(double bytes) {
  for (const char* unit : {"bytes", "kB", "MB", "GB", "TB"}) {
    if (bytes < 999.5) return fmt::format("{:.3g} {}", bytes, unit);
    bytes /= 1000;
  }
  return fmt::format("{:.3g} PB", bytes);
}

void requireMemory(double bytes, std::string_view what) {
  constexpr double kNotWorthAsking = 32e6;
  if (bytes < kNotWorthAsking) return;
  if (const double available = availableBytes(); bytes > available) {
    throw InputError("{} needs {} of memory, but {} is free", what, formatBytes(bytes), formatBytes(available));
  }
}

void preferHugePages([[maybe_unused]] void* data, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kHugePage = std::size_t{2} << 20;
  if (std::align(kHugePage, kHugePage, data, bytes) != nullptr) {
    madvise(data, bytes - bytes % kHugePage, MADV_HUGEPAGE);
  }
#endif
}

Matrix allocateMatrix(Index rows, Index cols) {
  requireMemory(8.0 * static_cast<double>(rows) * static_cast<double>(cols), fmt::format("a {}×{} matrix", rows, cols));
  Matrix matrix(rows, cols);
  preferHugePages(matrix.data(), matrix.size() * sizeof(double));
  return matrix;
}

Vector allocateVector(Index size) {
  Vector vector(size);
  preferHugePages(vector.data(), sizeof(double) * size);
  return vector;
}

}  // namespace pdscope
