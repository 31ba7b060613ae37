#pragma once

#include <functional>

#include "core/linear/linear_system.h"
#include "core/prox/prox.h"
#include "core/solver/strategy.h"

namespace pdscope {

class Judge;

/// All that the solver knows of a problem: minimise g(x) over the minimisers of ‖Ax − b‖. Cheap to copy.
struct Model {
  std::string name;
  std::shared_ptr<const LinearSystem> system;
  std::shared_ptr<const Prox> g;
  std::shared_ptr<const Vector> truth = nullptr;  ///< of x's first entries, for the signal error; null when unknown
  double setupSeconds = 0;                        ///< spent on the system, and counted in each run's time
  /// The size of Aᵀb that the suggested σ is made for; NaN for its largest entry.
  double typicalPull = kNaN;
  /// The tolerance holds for root mean squares, not for each entry: among a million, a few are always late.
  bool toleratesInTheMean = false;
  /// Where g is separable only over blocks of this width, Block and Coordinate both take those. Otherwise 0.
  Index naturalWidth = 0;
  std::shared_ptr<const Judge> judge = nullptr;
  bool countsSvds = false;

  /// Builds what is special to this model: Auto, and early stopping. It returns null for the plain iteration.
  std::function<std::unique_ptr<Strategy>(const Model&, const SolverOptions&, Progress&)> specialStrategy = nullptr;
};

}  // namespace pdscope
