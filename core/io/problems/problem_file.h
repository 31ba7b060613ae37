#pragma once

#include "core/io/files.h"
#include "core/io/problems/picture_codec.h"
#include "core/io/problems/problem_source.h"
#include "core/problem/problem.h"

/// Problems as named arrays in files.
namespace pdscope {

/// Reads each file once. Files that have been read already can be passed in `known`.
ProblemArrays readProblem(const ProblemSource& source, Progress& progress, std::vector<Dataset> known = {},
                          const PictureCodec& pictures = PictureCodec());

/// Generates or reads the arrays, likewise.
ProblemArrays arraysFrom(const ProblemOrigin& origin, const PictureCodec& pictures, Progress& progress,
                         std::vector<Dataset> known = {});

/// The members of a problem file, which readProblem takes back.
std::vector<Array> arraysOf(const ProblemArrays& problem);

}  // namespace pdscope
