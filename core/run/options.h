#pragma once

#include <cstdint>
#include <optional>

#include "core/base/names.h"
#include "core/base/types.h"
#include "core/public/pdscope/terms.h"

namespace pdscope {

template <>
std::span<const Named<Method>> namesOf<Method>();

template <>
inline constexpr auto kNames<Order> = std::to_array<Named<Order>>({{Order::Shuffle, "shuffle", "Shuffled"},
                                                                   {Order::Random, "random", "Random"},
                                                                   {Order::Cyclic, "cyclic", "Cyclic"}});

/// The step sizes. For Auto, σ is only where it starts, and τ is its own.
struct Steps {
  /// With neither this nor the exponent, σ is suggested from the data. Raise it when x is slow to leave zero; lower
  /// it when Ax = b holds early but x stays dense.
  std::optional<double> sigma = {};
  /// The paper's j: σ = 1/(2ʲp), or 1/(2ʲ‖A‖) for PDA.
  std::optional<double> sigmaExponent = {};
  /// τᵢ = factor/(σ‖Aᵢ‖²). The theorem needs it under 1.
  double factor = 0.99;
  /// One τ for all blocks, in place of the factor.
  std::optional<double> tau = {};
  /// The paper's methods tune σ as they run, from the one given.
  bool adapt = false;

  bool operator==(const Steps&) const = default;
};

struct SolverOptions {
  Method method = Method::Auto;
  Index blockWidth = 50;  ///< for Block
  Order order = Order::Shuffle;
  std::uint64_t seed = 0;
  Steps steps = {};

  double tolerance = 1e-8;  ///< relative, and free of the scale of A, b and g
  bool paperStop = false;   ///< the paper's absolute rule at 1e-6, in place of the tolerance
  Index maxEpochs = 100'000;
  double timeLimit = kInfinity;  ///< in seconds of the solver, and of recording its history

  /// Go on to the tolerance, where a restored signal would end once it has settled.
  bool prove = false;
  /// For noisy data: keep the epoch that explains b best for its number of non-zeros.
  bool earlyStop = false;
  /// Epochs to go on for after that epoch is found, to show the error rising. The answer is the same.
  Index runOnEpochs = 0;

  std::optional<std::string> algorithm =
      {};  ///< a name in core/algorithms/catalog.cpp; empty for the first that applies

  // The paper's generalisations, for its own methods.
  Index blocksPerStep = 1;  ///< Q
  bool accelerate = false;  ///< the steps vary, for a strongly convex g
  bool neverRestarts = false;
  Index subsets = 20;   ///< of the rows, for SPDHG
  bool settle = false;  ///< end once x no longer changes, as a restored signal does

  /// Throws an InputError that names the value at fault.
  void validate() const;
  bool operator==(const SolverOptions&) const = default;
};

}  // namespace pdscope
