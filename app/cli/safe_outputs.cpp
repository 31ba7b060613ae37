#include "app/cli/safe_outputs.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/formats/atomic_file.h"

namespace pdscope {
namespace {

bool isSameFile(const std::filesystem::path& first, const std::filesystem::path& second) {
  std::error_code ignored;
  const auto resolved = [&](const auto& path) { return weakly_canonical(absolute(path, ignored), ignored); };
  return !second.empty() && resolved(first) == resolved(second);
}

}  // namespace

void requireSafeOutputs(const std::vector<std::filesystem::path>& outputs, std::vector<std::filesystem::path> inputs) {
  for (const auto& output : outputs) {
    if (output.empty()) continue;
    requireWritable(output);
    if (std::ranges::any_of(inputs, [&](const auto& input) { return isSameFile(output, input); })) {
      throw InputError("cannot write {}: this command also reads it, or writes something else to it", output.string());
    }
    inputs.push_back(output);
  }
}

}  // namespace pdscope
