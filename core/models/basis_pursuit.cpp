#include "core/models/basis_pursuit.h"

#include "core/prox/weighted_l1.h"

namespace pdscope {

Model basisPursuit(const Problem& problem, const ModelOptions& options) {
  const auto g = std::make_shared<const WeightedL1>(problem.weights ? *problem.weights : Vector::Ones(problem.cols()),
                                                    options.nonnegative);
  return {"bp", problem.system, g, problem.truth, problem.setupSeconds};
}

}  // namespace pdscope
