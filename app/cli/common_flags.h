#pragma once

#include "app/cli/command.h"
#include "core/settings/settings.h"

namespace pdscope {

/// Accepts the keys of a list, or all but those.
using KeyFilter = std::function<bool(std::string_view)>;
KeyFilter only(std::vector<std::string_view> keys);
KeyFilter allBut(std::vector<std::string_view> keys);
inline bool isForTables(std::string_view key) { return key.starts_with("table/"); }
inline bool isForFit(std::string_view key) { return key.starts_with("fit/"); }

/// Prints a note for each flag that was given, and that the other settings leave without effect.
void noteIdleFlags(const Parameters& parameters, const GivenFlags& given);

/// The files that the parameters name.
std::vector<std::filesystem::path> pathsOf(const Parameters& parameters);

}  // namespace pdscope
