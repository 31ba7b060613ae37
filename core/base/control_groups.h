#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

/// Linux's control groups, of version 1 or 2, by which containers and batch systems limit a process.
namespace pdscope {

struct ControlGroup {
  std::filesystem::path folder;
  bool isVersion1;
};

/// This process's group for a controller such as "memory", and all the groups above it. `root` stands for /.
std::vector<ControlGroup> controlGroupsOf(const std::filesystem::path& root, std::string_view controller);

/// How many cores the tightest quota of processor time keeps busy; infinite without one.
double coresInControlGroups(const std::filesystem::path& root);

}  // namespace pdscope
