#pragma once

#include "core/algorithms/catalog.h"

namespace pdscope {

/// The algorithm of that entry. Where Auto chose it and it gives no proof, the algorithms that take over get a turn
/// each, from its iterate and with about the work that it has had. If they give none either, it goes on where it was,
/// unless x has come to rest with the last of them.
/// The model and the progress must outlive the result.
std::unique_ptr<Algorithm> makeWithHandover(const AlgorithmEntry& entry, const Model& model,
                                            const SolverOptions& options, Progress& progress);

}  // namespace pdscope
