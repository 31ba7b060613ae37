#pragma once

#include <numeric>

#include "core/generate/generator.h"
#include "core/studies/study.h"

namespace pdscope {

/// The k/m up to which basis pursuit recovers almost every signal, for large Gaussian matrices with this m/n. After
/// Amelunxen, Lotz, McCoy and Tropp, "Living on the edge: phase transitions in convex programs with random data".
double predictedEdge(double delta, bool nonnegative);

enum class Ensemble { Gaussian, Dct };

template <>
inline constexpr auto kNames<Ensemble> = std::to_array<Named<Ensemble>>({{Ensemble::Gaussian, "gaussian", "Gaussian"},
                                                                         {Ensemble::Dct, "dct", "DCT"}});

/// Whether basis pursuit recovers the problem's truth. Throws Interrupted when cancelled.
bool recovers(const GeneratorSpec& spec, Progress& progress);

/// The study over δ = m/n and ρ = k/m: the share of random signals that basis pursuit recovers. Every cell gets one
/// trial, the coarse grid first. Only cells near differing outcomes get more.
struct PhaseTransition final : StudyOf<PhaseTransition> {
  static constexpr StudyKind kKind{.name = "phase", .label = "Phase transition", .isOfOneProblem = false};
  void forget() override { tried = recovered = {}; }
  void run(const Problem& problem, Progress& progress, const std::function<void()>& advanced) override;
  Parameters parameters() override;
  void validate() const override;
  std::string activity() const override { return "Mapping recovery"; }
  Index solvesDone() const override { return std::reduce(tried.begin(), tried.end()); }
  Index solvesPlanned() const override { return planned; }
  Array table() const override;
  /// An archive gets `delta`, `rho`, `success`, `trials` and `theory`.
  std::vector<Array> arraysFor(Capacity capacity, const Problem& problem) const override;

  /// δ of a column, or ρ of a row: the middle of the cell.
  double ratioAt(Index place) const { return (static_cast<double>(place) + 0.5) / static_cast<double>(grid); }
  GeneratorSpec problemAt(Index column, Index row, Index trial = 0) const;
  /// NaN for a cell without a trial.
  double successAt(Index column, Index row) const;
  /// The ρ at which half are recovered, as the area under a column's shares. NaN until all its cells are tried.
  double measuredEdge(Index column) const;

  Ensemble ensemble = Ensemble::Gaussian;
  bool nonnegative = false;
  Index cols = 200;
  Index grid = 24;
  Index trials = 12;
  std::uint64_t seed = 0;

  Index planned = 0;
  Indices tried;      ///< row by row; empty before the run
  Indices recovered;  ///< likewise

 private:
  Indices cellsNearEdge() const;
};

}  // namespace pdscope
