#pragma once

#include "core/models/presets.h"
#include "core/run/report.h"

namespace pdscope {

/// From a problem and its settings to what the solver is given.

Capabilities capabilitiesOf(const Problem& problem, const ModelOptions& options);

/// Throws an InputError for a setting that the model does not take, or a value out of range.
void requireUsable(const Problem& problem, const Settings& settings);
/// Likewise.
Model modelOf(const Problem& problem, const Settings& settings);

/// The settings without all that the model does not take.
Settings withinCapabilities(const Problem& problem, Settings settings);

/// Begins at an earlier answer, unless that is of another shape or not finite.
Model startingFrom(Model model, const Result& earlier);

}  // namespace pdscope
