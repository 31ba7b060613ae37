#pragma once

#include "core/models/models.h"

namespace pdscope {

/// Before any work: fills in what the given settings imply for the others, and validates the solver's options.
void completeSettings(Settings& settings, const GivenFlags& given);

/// The settings for this problem, whose tolerance is its own unless one was given. Notes those without effect.
Settings settingsFor(const Problem& problem, const Settings& settings, const GivenFlags& given,
                     std::vector<std::string>& notes);

}  // namespace pdscope
