#pragma once

#include "core/base/names.h"
#include "core/problem/problem.h"

namespace pdscope {

enum class ProblemKind {
  Gaussian,
  Dct,
  LowRank,
  SmoothSignal,
  RobustPca,
  Lasso,
  Bpdn,
  Complex,
  SharedSupport,
  TotalVariation,
  LinearProgram,
  Transport,
  Consensus,
  ZeroSum
};
template <>
inline constexpr auto kNames<ProblemKind> =
    std::to_array<Named<ProblemKind>>({{ProblemKind::Gaussian, "gaussian", "Gaussian"},
                                       {ProblemKind::Dct, "dct", "Partial DCT"},
                                       {ProblemKind::LowRank, "low-rank", "Low rank"},
                                       {ProblemKind::SmoothSignal, "smooth-signal", "Smooth signal"},
                                       {ProblemKind::RobustPca, "rpca", "Robust PCA"},
                                       {ProblemKind::Lasso, "lasso", "Lasso"},
                                       {ProblemKind::Bpdn, "bpdn", "BP denoising"},
                                       {ProblemKind::Complex, "complex", "Complex Fourier"},
                                       {ProblemKind::SharedSupport, "shared-support", "Shared support"},
                                       {ProblemKind::TotalVariation, "tv", "Total variation"},
                                       {ProblemKind::LinearProgram, "lp", "Linear program"},
                                       {ProblemKind::Transport, "transport", "Optimal transport"},
                                       {ProblemKind::Consensus, "consensus", "Consensus"},
                                       {ProblemKind::ZeroSum, "zero-sum", "Zero-sum lasso"}});

enum class Noise { None, Gaussian, Round };
template <>
inline constexpr auto kNames<Noise> = std::to_array<Named<Noise>>({{Noise::None, "none", "None"},
                                                                   {Noise::Gaussian, "gaussian", "Gaussian"},
                                                                   {Noise::Round, "round", "Rounding"}});

enum class MatrixEntries { Normal, Sign, Binary };
template <>
inline constexpr auto kNames<MatrixEntries> =
    std::to_array<Named<MatrixEntries>>({{MatrixEntries::Normal, "normal", "Normal"},
                                         {MatrixEntries::Sign, "sign", "±1"},
                                         {MatrixEntries::Binary, "binary", "0 and 1"}});

/// How a random A differs from the paper's, whose entries are independent and normal.
struct MatrixTraits {
  MatrixEntries entries = MatrixEntries::Normal;
  double density = 1;      ///< under 1, A is sparse, with that share of non-zeros
  double correlation = 0;  ///< of neighbouring columns
  double rowSpread = 1;    ///< the longest row over the shortest

  bool operator==(const MatrixTraits&) const = default;
};

/// What the numbers of a GeneratorSpec mean for one kind. A null label marks one that the kind has no use for.
struct KindTraits {
  Index rows = 1000;
  Index cols = 4000;
  const char* rowsLabel = "Rows";
  const char* colsLabel = "Columns";
  const char* rankLabel = nullptr;
  const char* nonzerosLabel = "Non-zeros";
  Index nonzeros = 50;
  std::optional<Noise> noise = Noise::None;  ///< the default; empty where none can be added
  ModelKind model = ModelKind::BasisPursuit;
};
KindTraits traitsOf(ProblemKind kind);

/// A random problem. What is left unset takes the paper's value, where the paper has one.
struct GeneratorSpec {
  ProblemKind kind = ProblemKind::Gaussian;
  Index rows = 1000;
  Index cols = 4000;
  std::optional<Index> rank = {};      ///< half the rows for LowRank, 20 for RobustPca; 8 signals for SharedSupport
  std::optional<Index> nonzeros = {};  ///< 5% of x for Gaussian without noise, and 5% of S
  std::optional<Noise> noise = {};
  std::optional<double> noiseLevel =
      {};  ///< the standard deviation, or the step of rounding; 10 for SmoothSignal, else 1
  std::uint64_t seed = 0;
  bool nonnegative = false;  ///< the truth is, for the kinds up to SmoothSignal
  bool scattered = false;    ///< for Dct: the non-zeros lie anywhere, and not among the lowest frequencies
  // These two are for the kinds with hasFreeMatrix().
  MatrixTraits matrix = {};
  double decay = 0;  ///< over 0, x has no zeros, and its k-th largest entry has the size k^−decay

  /// At the paper's smallest size.
  static GeneratorSpec preset(ProblemKind kind) {
    return {.kind = kind, .rows = traitsOf(kind).rows, .cols = traitsOf(kind).cols};
  }
  bool hasFreeMatrix() const {
    return kind == ProblemKind::Gaussian || kind == ProblemKind::Lasso || kind == ProblemKind::Bpdn;
  }
  bool hasRank() const { return traitsOf(kind).rankLabel != nullptr; }
  /// With every optional value set.
  GeneratorSpec resolved() const;
  /// Throws an InputError for an impossible value, or a size that would not fit in memory.
  void validate() const;
  bool operator==(const GeneratorSpec&) const = default;
};

Parameters parametersOf(GeneratorSpec& spec);
/// Gives the sizes that the user left out the defaults of the kind. Throws an InputError for a parameter that it lacks.
void completeSpec(GeneratorSpec& spec, const GivenFlags& given);

/// A seed gives the same problem whatever the number of threads. The DCT is matrix-free.
ProblemArrays generate(const GeneratorSpec& spec, Progress& progress);

/// The noise of a resolved spec.
void addNoiseOf(const GeneratorSpec& spec, View values);

}  // namespace pdscope
