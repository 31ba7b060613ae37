#pragma once

#include "core/api/internals.h"
#include "core/public/pdscope/commands.h"

namespace pdscope {

/// With `lendsA`, a real matrix of that name is not copied. Throws an InputError for a view without numbers.
Dataset datasetOf(const commands::Inputs& inputs, bool lendsA);

commands::OwnedArray ownedArrayOf(const Array& array);
commands::Arrays ownedArraysOf(const std::vector<Array>& arrays);

}  // namespace pdscope
