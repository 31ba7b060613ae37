#include "core/base/memory.h"

#include <fstream>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include "core/base/control_groups.h"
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
  for (const auto& [folder, isVersion1] : controlGroupsOf(root, "memory")) {
    const double limit = numberAfter(folder / (isVersion1 ? "memory.limit_in_bytes" : "memory.max"), "", kInfinity);
    if (limit == kInfinity) continue;
    const double held = numberAfter(folder / "memory.stat", isVersion1 ? "total_rss" : "anon", 0);
    room = std::min(room, limit - std::max(resident, held));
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
