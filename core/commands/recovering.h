#pragma once

#include "core/commands/report_fields.h"
#include "core/measurements/signal_source.h"
#include "core/problem/problem.h"

namespace pdscope {

/// Some of the settings also say how to prepare the signal. Throws an InputError where they contradict the source.
void adoptSettings(SignalSource& source, Settings& settings, const GivenFlags& given);

/// The choice of the prior is a part of the run, and may take half of its time.
inline double secondsToChoose(const Settings& settings) { return settings.solver.timeLimit / 2; }

/// As settingsFor(), with what a signal adds to that.
Settings settingsForSignal(const Problem& problem, const SignalSource& source, Settings settings,
                           const GivenFlags& given, std::vector<std::string>& notes);

/// The known share, and the SNR or PSNR of the result and of the plain method where there is an original.
ReportFields fieldsOfSignal(const Problem& problem, const Settings& settings, const Result& result);

}  // namespace pdscope
