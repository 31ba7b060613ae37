#pragma once

#include "core/run/report.h"
#include "core/settings/settings.h"

namespace pdscope {

/// The single values of a report, under the keys that --json and the library give them. NaN stands for "not known".
using ReportFields = std::map<std::string, Parameter::Value>;

ReportFields fieldsOf(const Report& report);
/// The prior, and the numbers of the objective such as λ.
ReportFields fieldsOf(const Capabilities& can, const ModelOptions& options);

}  // namespace pdscope
