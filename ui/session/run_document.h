#pragma once

#include "ui/session/document.h"

namespace pdscope {

bool isRunOrHistory(const Dataset& dataset);

/// A workspace that shows the result or the checkpoint of pdscope-mpi. Throws an InputError.
Document documentOfRun(const Dataset& dataset, Progress& progress);

}  // namespace pdscope
