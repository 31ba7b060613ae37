#pragma once

#include "core/formats/files.h"
#include "core/loading/picture_codec.h"
#include "core/loading/problem_source.h"
#include "core/models/catalog.h"
#include "core/problem/problem.h"

/// Problems as named arrays in files.
namespace pdscope {

/// Reads each file once. Files that have been read already can be passed in `known`.
ProblemArrays readProblem(const ProblemSource& source, Progress& progress, std::vector<Dataset> known = {},
                          const PictureCodec& pictures = PictureCodec());

/// Generates or reads the arrays, likewise.
ProblemArrays arraysFrom(const ProblemOrigin& origin, const PictureCodec& pictures, Progress& progress,
                         std::vector<Dataset> known = {});

}  // namespace pdscope
