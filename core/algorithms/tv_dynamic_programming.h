#pragma once

#include "core/run/model.h"

namespace pdscope {

/// For TvDenoising. A series is solved exactly in one epoch, by Johnson's dynamic programme. For an image, all columns
/// and then all rows are, with momentum, as in Chambolle and Pock, "A remark on accelerated block coordinate descent
/// for computing the proximity operators of a sum of convex functions".
std::unique_ptr<Algorithm> makeTvDynamicProgramming(const Model& model, const SolverOptions& options,
                                                    Progress& progress);

}  // namespace pdscope
