#include "app/cli/common_flags.h"

#include "app/cli/terminal.h"

namespace pdscope {

KeyFilter only(std::vector<std::string_view> keys) {
  return [keys = std::move(keys)](std::string_view key) { return std::ranges::count(keys, key) > 0; };
}

KeyFilter allBut(std::vector<std::string_view> keys) { return std::not_fn(only(std::move(keys))); }

void noteIdleFlags(const Parameters& parameters, const GivenFlags& given) {
  printNotes(warningsOnIdle(parameters, given));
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
