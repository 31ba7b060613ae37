#pragma once

#include "core/api/request.h"

namespace pdscope {

/// The problem of a command, from a program's arrays. Throws an InputError for one that is missing or has no use.
ProblemArrays problemOfInputs(Request& request, const commands::Inputs& inputs, Progress& progress);

/// With the input prox as its prior, where there is one. The settings must have passed requireUsable().
Model modelOfInputs(const Problem& problem, const Settings& settings, const commands::Inputs& inputs);

/// Begins at the input x0, where there is one.
void startAtUsersPoint(Model& model, const Problem& problem, const Settings& settings, const commands::Inputs& inputs,
                       std::vector<std::string>& notes);

}  // namespace pdscope
