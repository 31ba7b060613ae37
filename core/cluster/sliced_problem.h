#pragma once

#include "core/cluster/communicator.h"
#include "core/loading/problem_file.h"

namespace pdscope {

/// Each rank reads its own columns of A, which is a .npy file, and all of b, x_true and the weights. Only those and
/// `transpose` are taken from the source. Throws a CollectiveError. The communicator must outlive the problem.
Problem readSlicedProblem(const Communicator& communicator, const ProblemSource& source);

/// Basis pursuit on such a problem by the paper's iteration, with one sum over the ranks in each step.
Model slicedModel(const Problem& problem, const Settings& settings);

}  // namespace pdscope
