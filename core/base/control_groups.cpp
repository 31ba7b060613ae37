#include "core/base/control_groups.h"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <limits>

namespace pdscope {

std::vector<ControlGroup> controlGroupsOf(const std::filesystem::path& root, std::string_view controller) {
  std::vector<ControlGroup> groups;
  std::ifstream file(root / "proc/self/cgroup");
  // A line is such as 0::/a/b, or in version 1 4:cpu,cpuacct:/a/b.
  for (std::string line; std::getline(file, line);) {
    const std::size_t first = line.find(':');
    const std::size_t second = line.find(':', first + 1);
    if (second == std::string::npos) continue;
    const std::string controllers = line.substr(first + 1, second - first - 1);
    const bool isVersion1 = !controllers.empty();
    if (isVersion1 && fmt::format(",{},", controllers).find(fmt::format(",{},", controller)) == std::string::npos)
      continue;
    const std::filesystem::path mount = root / "sys/fs/cgroup" / (isVersion1 ? controller : "");
    // In a container the mount is the group itself, and the folders below it are absent.
    for (auto group = std::filesystem::path(line.substr(second + 1)).relative_path();; group = group.parent_path()) {
      groups.push_back({mount / group, isVersion1});
      if (group.empty()) break;
    }
  }
  return groups;
}

double coresInControlGroups(const std::filesystem::path& root) {
  double cores = std::numeric_limits<double>::infinity();
  for (const ControlGroup& group : controlGroupsOf(root, "cpu")) {
    // Without a limit, the quota is "max" or -1.
    double quota = 0;
    double period = 0;
    if (group.isVersion1) {
      std::ifstream(group.folder / "cpu.cfs_quota_us") >> quota;
      std::ifstream(group.folder / "cpu.cfs_period_us") >> period;
    } else {
      std::ifstream(group.folder / "cpu.max") >> quota >> period;
    }
    if (quota > 0 && period > 0) cores = std::min(cores, quota / period);
  }
  return cores;
}

}  // namespace pdscope
