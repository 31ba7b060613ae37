#pragma once

#include "core/run/model.h"

namespace pdscope {

/// How an algorithm takes over from one that has given no proof.
struct Takeover {
  Index mostEpochs = 0;                         ///< of its turn; 0 where it never does
  double (*usualWork)(const Model&) = nullptr;  ///< of a run with its set-up; null for one that needs no set-up
};

struct AlgorithmEntry {
  std::string_view name;     ///< in reports, and after --algorithm
  std::string_view label;    ///< short, for the table of runs
  std::string_view accepts;  ///< the problems that it can solve, in words
  bool (*isFor)(const Model&);
  /// The model and the progress must outlive the algorithm.
  std::unique_ptr<Algorithm> (*make)(const Model&, const SolverOptions&, Progress&);
  bool takesColumns = false;  ///< its blocks are the model's smallest, unless A is a transform; so ‖A‖ is not needed
  bool handsOver = false;     ///< Auto lets others try where it gives no proof; see handover.h
  Takeover takeover = {};
};

/// The methods' own, and then Auto's in the order in which it tries them.
std::span<const AlgorithmEntry> algorithms();

/// The first that accepts the model, or the one that the options name. Throws an InputError where that does not apply.
const AlgorithmEntry& algorithmFor(const Model& model, const SolverOptions& options);

/// The method whose own algorithm has that name; Auto for the others.
Method methodOfAlgorithm(std::string_view name);

}  // namespace pdscope
