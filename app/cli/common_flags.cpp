#include "app/cli/common_flags.h"

#include <fmt/format.h>

#include "app/cli/terminal.h"

namespace pdscope {

KeyFilter only(std::vector<std::string_view> keys) {
  return [keys = std::move(keys)](std::string_view key) { return std::ranges::count(keys, key) > 0; };
}

KeyFilter allBut(std::vector<std::string_view> keys) { return std::not_fn(only(std::move(keys))); }

void noteIdleFlags(const Parameters& parameters, const GivenFlags& given) {
  for (const Parameter& parameter : parameters) {
    if (!parameter.acts && given.contains(parameter.flagName()))
      printNote(fmt::format("warning: {} has no effect here; it is for {}", parameter.flagName(), parameter.isFor));
  }
}

std::vector<std::filesystem::path> pathsOf(const Parameters& parameters) {
  std::vector<std::filesystem::path> paths;
  for (const Parameter& parameter : parameters) {
    const Parameter::Value value = parameter.get();
    if (const auto* location = std::get_if<ArrayLocation>(&value)) paths.push_back(location->path);
  }
  return paths;
}

}  // namespace pdscope
