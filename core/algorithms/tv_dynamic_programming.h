#pragma once

#include "core/linalg/basis.h"
#include "core/solver/model.h"

namespace pdscope {

/// Auto for ½‖x − b‖² + λ‖Dx‖₁. A signal is solved exactly in one epoch. For an image, all columns and then all rows
/// are, with momentum, as in Chambolle and Pock, "A remark on accelerated block coordinate descent for computing the
/// proximity operators of a sum of convex functions". The model must outlive this.
std::unique_ptr<Algorithm> makeTvDynamicProgramming(const Model& model, Vector b, Extent extent, double lambda);

}  // namespace pdscope
