#pragma once

#include "core/base/names.h"
#include "core/models/problem.h"

namespace pdscope {

enum class ProblemKind { Gaussian, Dct, LowRank, SmoothSignal, RobustPca };
template <>
inline constexpr auto kNames<ProblemKind> =
    std::to_array<Named<ProblemKind>>({{ProblemKind::Gaussian, "gaussian", "Gaussian"},
                                       {ProblemKind::Dct, "dct", "Partial DCT"},
                                       {ProblemKind::LowRank, "low-rank", "Low rank"},
                                       {ProblemKind::SmoothSignal, "smooth-signal", "Smooth signal"},
                                       {ProblemKind::RobustPca, "rpca", "Robust PCA"}});

enum class Noise { None, Gaussian, Round };
template <>
inline constexpr auto kNames<Noise> = std::to_array<Named<Noise>>({{Noise::None, "none", "None"},
                                                                   {Noise::Gaussian, "gaussian", "Gaussian"},
                                                                   {Noise::Round, "round", "Rounding"}});

/// One of the paper's problems. What is left unset takes the paper's value.
struct GeneratorSpec {
  ProblemKind kind = ProblemKind::Gaussian;
  Index rows = 1000;
  Index cols = 4000;
  std::optional<Index> rank = {};      ///< half the rows for LowRank, and 20 for RobustPca
  std::optional<Index> nonzeros = {};  ///< 5% of x for Gaussian without noise, 5% of S, and otherwise 50
  std::optional<Noise> noise = {};     ///< Gaussian for LowRank and SmoothSignal, and otherwise none
  std::optional<double> noiseLevel =
      {};  ///< the standard deviation, or the step of rounding; 10 for SmoothSignal, else 1
  std::uint64_t seed = 0;

  /// At the paper's smallest size.
  static GeneratorSpec usual(ProblemKind kind) {
    return {.kind = kind, .cols = kind == ProblemKind::RobustPca ? 500 : 4000};
  }
  bool hasRank() const { return kind == ProblemKind::LowRank || kind == ProblemKind::RobustPca; }
  /// With every optional value set.
  GeneratorSpec resolved() const;
  /// Throws an InputError for an impossible value, or a size that would not fit in memory.
  void validate() const;
  bool operator==(const GeneratorSpec&) const = default;
};

/// A seed gives the same problem whatever the number of threads. The DCT is matrix-free.
ProblemArrays generate(const GeneratorSpec& spec, Progress& progress);

}  // namespace pdscope
