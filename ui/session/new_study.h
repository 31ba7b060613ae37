#pragma once

#include "core/studies/study.h"
#include "ui/session/run.h"

namespace pdscope {

/// The settings with which σ is worth tuning: Auto sets σ itself, so Block takes its place.
Settings tunableSettings(Settings settings);

/// The window's study of that kind, for these settings and runs. Many draws repeats the kept runs or, with none, the
/// visible ones. Throws an InputError where there is nothing to study.
std::unique_ptr<Study> newStudy(StudyKind kind, const LoadedProblem& loaded, const Settings& settings,
                                std::span<const Run> runs);

}  // namespace pdscope
