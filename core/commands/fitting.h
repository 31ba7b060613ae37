#pragma once

#include "core/commands/report_fields.h"
#include "core/studies/fit_review.h"

namespace pdscope {

/// The model of a regression at its α. Where the settings have none, this first cross-validates into `study`, which is
/// slow, and leaves the rule's α in the settings.
Model validatedModel(const Problem& problem, Settings& settings, const GivenFlags& given,
                     std::optional<CrossValidation>& study, std::vector<std::string>& notes, Progress& progress);

/// Says in the report where the validation was cut short. Throws an InputError for a model without an optimum.
void concludeFit(const Problem& problem, const std::optional<CrossValidation>& study, const Progress& progress,
                 Report& report);

/// `study` is null where there is none.
ReportFields fieldsOfFit(const Regression& regression, const LinearModel& model, const ModelOptions& options,
                         const CrossValidation* study);

}  // namespace pdscope
